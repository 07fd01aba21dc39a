import { expect, it } from 'vitest';
import { on, room } from './testing/advertisements';
import { activeSite, parsed, Site, written } from './testing/peers';
import { describeWithStandards, example, exampleInfo, schemaErrors } from './testing/standards';

const step = (number: number) => example(`rfc8847-s10.${number}`);

/** A printed message as we send it: the same but for the invented version. */
const ours = (number: number) => ({ ...parsed(step(number)), version: '1.0' });

function encodingsOf(number: number) {
  const message = parsed(step(number));
  return message.kind === 'configure' ? message.encodings : [];
}

describeWithStandards('the call flow of RFC 8847 §10', () => {
  it('is played as CP1, initiator and provider', async () => {
    const site = new Site({ initiator: true, clueId: 'CP1', firstSequence: { options: 51, provider: 11 } });
    site.endpoint.advertise(exampleInfo('rfc8847-s10.3'));
    site.endpoint.start();
    expect(site.take()).toMatchObject([{ kind: 'options', sequence: 51, supportedVersions: ['1.0'] }]);
    expect(site.reply(step(2))).toEqual([ours(3)]);
    expect(site.reply(step(4))).toEqual([ours(5)]);
    site.endpoint.advertise(exampleInfo('rfc8847-s10.6'));
    expect(site.take()).toEqual([ours(6)]);
    expect(site.reply(step(7))).toEqual([]);
    expect(site.endpoint.sending).toEqual(encodingsOf(4));
    expect(site.reply(step(8))).toEqual([ours(9)]);
    expect(site.endpoint.sending).toEqual(encodingsOf(8));
    expect(site.problems).toEqual([]);
    expect(await schemaErrors(site.sent)).toEqual([]);
  });

  it('is played as CP2, receiver and consumer', async () => {
    const extensions = [
      { name: 'E1', schemaRef: 'URL_E1', version: '1.0' },
      { name: 'E4', schemaRef: 'URL_E4', version: '1.0' },
    ];
    const site = new Site({ clueId: 'CP2', extensions, firstSequence: { options: 62, consumer: 22 } });
    expect(site.reply(step(1))).toEqual([
      { ...ours(2), agreedVersion: '1.0', extensions: extensions.slice(0, 1) },
    ]);
    site.endpoint.once('advertisement', () => site.endpoint.configure(encodingsOf(4)));
    expect(site.reply(step(3))).toEqual([ours(4)]);
    expect(site.reply(step(5))).toEqual([]);
    expect(site.reply(step(6))).toEqual([ours(7)]);
    site.endpoint.configure(encodingsOf(8));
    expect(site.take()).toEqual([ours(8)]);
    expect(site.endpoint.receiving).toEqual(encodingsOf(4));
    site.reply(step(9));
    expect(site.endpoint.receiving).toEqual(encodingsOf(8));
    expect(site.problems).toEqual([]);
    expect(await schemaErrors(site.sent)).toEqual([]);
  });

  it('has valid refusals, withdrawals and empty configures too', async () => {
    const site = activeSite();
    site.endpoint.advertise(room(1));
    site.endpoint.advertise(null);
    site.reply(written(1, { kind: 'configure', advertisementSequence: 1, encodings: on('VC0:enc1') }));
    site.reply('<advertisement>\u0000');
    site.reply(written(2, { kind: 'advertisement', info: room(1) }));
    site.endpoint.configure([]);
    site.endpoint.close();
    const refuser = new Site();
    refuser.reply('<options/>');
    const sent = [...site.sent, ...refuser.sent];
    expect(sent).toHaveLength(8);
    expect(await schemaErrors(sent)).toEqual([]);
  });
});
