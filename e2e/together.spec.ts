import { readFile } from 'node:fs/promises';
import { expect, test } from './support/fixture';
import { connect, expectSound } from './support/rooms';

const demo = { demo: true, height: 90 } as const;

test('a conference has chat, raised hands, the host’s mute and diagnostics', async ({ openSite }) => {
  const host = await openSite({ user: 'host', call: 'meet-talk', ...demo });
  const ann = await openSite({ user: 'ann', call: 'meet-talk', ...demo });
  await host.join();
  await ann.join();
  await expectSound(host);

  const text = '<b>Grüße</b>\nTo: sip:eve@localhost';
  await ann.say(text);
  await expect(host.button('Chat')).toHaveAttribute('data-unread', '1');
  await host.say('secret plans');
  await expect
    .poll(() => host.chat())
    .toEqual([{ author: 'sip:ann@localhost', text }, { text: 'secret plans' }]);
  await expect
    .poll(() => ann.chat())
    .toEqual([{ text }, { author: 'sip:host@localhost', text: 'secret plans' }]);

  await ann.press('Raise hand');
  await expect(host.page.locator('[data-screen]').getByLabel('Hand raised')).toBeVisible();
  await host.roster();
  await host.press('Lower the hand of ann');
  await expect(ann.button('Raise hand')).toBeVisible();

  await host.press('Silence ann');
  await expect(ann.notices()).toContainText('The host muted you');
  await expectSound(host, false);
  await ann.press('Unmute');
  await expectSound(host);

  await host.more('Diagnostics');
  const panel = host.page.getByRole('dialog', { name: 'Diagnostics' });
  for (const [protocol, title, content] of [
    ['SIP', 'INVITE + SDP', 'a=group:CLUE'],
    ['CLUE', 'advertisement', 'mediaCapture'],
    ['BFCP', 'HelloAck', 'SupportedPrimitives'],
  ]) {
    const rung = panel.locator(`[data-message=${protocol}]`).filter({ hasText: title }).first();
    await rung.locator('summary').click();
    await expect(rung.locator('pre')).toContainText(content!);
  }
  await host.press('Captures');
  await expect(
    panel.getByRole('row', { name: /^speakers-1-1 video\d video, mid \d+ recvonly/ }),
  ).toBeVisible();
  await host.press('Streams');
  await expect(panel.locator('[data-way=in]', { hasText: 'speakers-1-1' })).toContainText(
    /[1-9]\d* kbit.*160×90/,
  );

  const download = host.page.waitForEvent('download');
  await host.press('Export');
  const report = await readFile(await (await download).path(), 'utf8');
  const wire = host.wire.sip.map(({ body }) => body).join();
  const secrets = [/a=ice-pwd:(\S+)/, /token=(\S+)/, /sip:meet-talk:(\w+)@/].map(
    (pattern) => pattern.exec(wire)![1]!,
  );
  for (const secret of [...secrets, 'secret plans']) expect(report).not.toContain(secret);
  expect(JSON.parse(report).messages.length).toBeGreaterThan(20);
});

test('a call has keys, push-to-talk, a hint when muted and picture-in-picture, and is remembered', async ({
  openSite,
}) => {
  const ann = await openSite({ user: 'ann', ...demo });
  const bob = await openSite({ user: 'bob', ...demo });
  await connect(ann, bob);
  await ann.liveWall(1);
  await expectSound(bob);
  const { keyboard } = ann.page;

  await ann.press('Mute');
  await expect(ann.page.getByText('You are muted')).toBeVisible();
  await expectSound(bob, false);
  await keyboard.down('Space');
  await expectSound(bob);
  await keyboard.up('Space');
  await expectSound(bob, false);

  await keyboard.press('c');
  await expect(ann.page.getByLabel('Your message')).toBeFocused();
  await keyboard.type('move on\n');
  await expect.poll(() => bob.chat()).toEqual([{ author: 'sip:ann@localhost', text: 'move on' }]);
  await expect(ann.button('Unmute')).toBeVisible();
  await keyboard.press('Escape');
  await keyboard.press('m');
  await expectSound(bob);

  await ann.more('Picture in picture');
  const floating = () =>
    ann.page.evaluate(() => (document.pictureInPictureElement as HTMLVideoElement | null)?.currentTime);
  await expect.poll(floating).toBeGreaterThan(0.3);
  await ann.hangUp();
  await expect.poll(floating).toBeUndefined();

  await ann.page.reload();
  await ann.page.locator('[data-recent="sip:bob@localhost"][data-way=out]').click();
  await bob.waitFor('call', 'ringing');
  await ann.hangUp();
  await expect(bob.page.locator('[data-recent]')).toHaveAttribute('data-way', 'missed');
});

test('camera, microphone, loudspeaker and network can be tested before a call', async ({
  openFragileSite,
}) => {
  const [site, network] = await openFragileSite({ user: 'ann' });
  const check = (name: string) => site.page.locator(`[data-check=${name}]`);
  await site.press('Test set-up');
  await site.press('Play a sound');
  await expectSound(site);
  await site.press('I hear it');
  for (const name of ['camera', 'microphone', 'speaker', 'network'])
    await expect(check(name)).toHaveAttribute('data-verdict', 'passed');
  await expect(check('camera')).toContainText('180p');
  await expect(check('network')).toContainText('Picture and sound get through');

  network.carriesMedia = false;
  await site.press('Test again');
  await expect(check('network')).toContainText('A firewall may be in the way');
});
