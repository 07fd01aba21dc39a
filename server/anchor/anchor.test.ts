import { pino } from 'pino';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import type { FakePeer } from '../../src/call/testing/fake-peer';
import { settle } from '../../src/call/testing/sites';
import { groupOf, isLive, parseDocument } from '../../src/sdp/document';
import { refer } from '../../src/sip/refer';
import { sharingHeaders, type SharingOrder } from '../../src/sip/shared-video';
import { bodyOf, headerOf, pass, summary, withBody } from '../../src/sip/testing/network';
import { callUp, openWorld, type Person, uri } from '../focus/testing/world';
import { Anchor } from './anchor';
import { videoOf } from './descriptions';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function inCall({ withAnchor = true, calls = true } = {}) {
  const world = openWorld();
  const anchor = withAnchor ? new Anchor(world.network.proxy, 'localhost', pino({ level: 'silent' })) : null;
  const [laptop, far, wall] = [await world.open('laptop'), await world.open('far'), await world.open('wall')];
  await (calls ? callUp(laptop, far) : callUp(far, laptop));
  const ask = async (user = 'wall') => {
    void laptop.phone.sendVideoTo(uri(user));
    await pass(1000);
  };
  return { world, anchor, laptop, far, wall, ask, farCall: far.phone.call! };
}

async function shared(options = {}) {
  const all = await inCall(options);
  await all.ask();
  all.wall.phone.call!.answer();
  await settle();
  return all;
}

const sends = ({ phone }: Person) =>
  [...(phone.call!.peer as FakePeer).feeds.values()].map(({ type, kind }) => `${type} ${kind}`).sort();
const descriptions = (messages: string[]) =>
  messages.filter((text) => bodyOf(text).startsWith('v=0')).map((text) => parseDocument(bodyOf(text)));
const heard = ({ line }: Person) => descriptions(line.received).at(-1)!;
const said = ({ line }: Person) => descriptions(line.sent).at(-1)!;
const live = (person: Person) =>
  heard(person)
    .media.filter(isLive)
    .filter(({ type }) => type !== 'application')
    .map(({ type }) => type);
const CLUE_MEDIA = ['capture audio', 'capture video'];

function expectShared({ laptop, far, wall }: Record<'laptop' | 'far' | 'wall', Person>) {
  expect(laptop.phone.display?.status).toBe('showing');
  expect([laptop, far, wall].map(sends)).toEqual([
    ['basic audio'],
    ['basic audio', 'basic video'],
    ['basic video'],
  ]);
  const video = videoOf(heard(far))!;
  expect(video.fingerprint).toEqual(videoOf(said(wall))!.fingerprint);
  expect(heard(far).media[0]!.fingerprint).toEqual(said(laptop).media[0]!.fingerprint);
  expect(groupOf(heard(far), 'BUNDLE')).not.toContain(video.mid);
}

function order({ phone }: Person, what: SharingOrder) {
  const { host, dialog } = phone.call!.session;
  return refer(host, dialog!, { uri: uri('wall'), name: '', method: 'BYE' }, sharingHeaders(what, dialog!));
}

describe('a call shared with a display', () => {
  test.each([true, false])(
    'video goes there and comes back in one dialog (controller calls: %s)',
    async (calls) => {
      const all = await shared({ calls });
      const { laptop, far, wall } = all;
      expectShared(all);
      expect(wall.phone.call!.state.remote.uri).toBe(uri('laptop'));

      void laptop.phone.takeVideoBack();
      await settle();
      expect([laptop.phone.display, wall.phone.call]).toEqual([null, null]);
      expect([laptop, far].map(sends)).toEqual([CLUE_MEDIA, CLUE_MEDIA]);
      expect(far.phone.call).toBe(all.farCall);
      expect([laptop.told(), far.told()]).toEqual([[], []]);
      expect(far.line.story(far.line.received)).not.toContain('REFER');
      for (const { line } of [laptop, far]) {
        const origins = descriptions(line.received).map(({ origin }) => origin);
        expect(new Set(origins.map(({ sessionId }) => sessionId)).size).toBe(1);
        const versions = origins.map(({ sessionVersion }) => sessionVersion);
        expect(versions).toEqual(versions.toSorted((a, b) => a - b));
      }
    },
  );

  test('A.15.3.2: controller UE releases media flow on controllee', async () => {
    const { anchor, laptop, far, wall } = await shared();
    const names = new Map(
      [laptop, wall, far].map(({ phone }, i) => [
        phone.call!.session.dialog!.id.localTag,
        ['UE-1', 'UE-2', 'remote'][i],
      ]),
    );
    const steps: string[] = [];
    anchor!.agent.on('message', (way, text) => {
      if (!text.trim() || /^100|OPTIONS|NOTIFY|BYE/.test(summary(text))) return;
      const theirs = (way === 'in') === text.startsWith('SIP/2.0') ? 'To' : 'From';
      const who = names.get(headerOf(text, theirs)!.split('tag=')[1]!);
      const [sdp] = descriptions([text]);
      const media = sdp
        ? ` [${sdp.media
            .filter(({ port, direction }) => port && direction)
            .map(({ type }) => type)
            .join()}]`
        : '';
      steps.push(`${summary(text)} ${way === 'in' ? 'from' : 'to'} ${who}${media}`);
    });
    void laptop.phone.releaseVideo();
    await settle();
    expect(steps).toEqual([
      'REFER from UE-1',
      'INVITE to UE-1',
      // Unlike the flow's controller, ours has kept a video line at rest.
      '200 INVITE from UE-1 [audio,video]',
      'INVITE to UE-2 []',
      '200 INVITE from UE-2 []',
      'ACK to UE-2',
      'INVITE to remote [audio]',
      '200 INVITE from remote [audio]',
      'ACK to remote',
      'ACK to UE-1 [audio]',
      '202 REFER to UE-1',
    ]);
    expect([laptop.phone.display?.status, wall.phone.call]).toEqual(['released', null]);
    expect([laptop, far].map(sends)).toEqual([['basic audio'], ['basic audio']]);
    expect(live(far)).toEqual(['audio']);

    void laptop.phone.takeVideoBack();
    await settle();
    expect([laptop, far].map(sends)).toEqual([CLUE_MEDIA, CLUE_MEDIA]);
  });

  test("a display with the controller's own address rings alone", async () => {
    const { world, laptop, far, ask } = await inCall();
    const wall = await world.open('laptop');
    await ask('laptop');
    expect(laptop.phone.waiting).toBeNull();
    wall.phone.call!.answer();
    await settle();
    expectShared({ laptop, far, wall });
  });

  test('released video can go to a display again', async () => {
    const all = await shared();
    void all.laptop.phone.releaseVideo();
    await settle();
    await all.ask();
    all.wall.phone.call!.answer();
    await settle();
    expectShared(all);
  });

  test.each(['declined', 'offline', 'no-answer'])(
    'a display that is %s leaves the call as it was',
    async (reason) => {
      const { laptop, far, wall, ask } = await inCall();
      await ask(reason === 'offline' ? 'nobody' : 'wall');
      if (reason === 'declined') wall.phone.call!.hangUp();
      await pass(75_000);
      expect([laptop.told(), laptop.phone.display, wall.phone.call]).toEqual([
        [`display-failed ${reason}`],
        null,
        null,
      ]);
      expect([laptop, far].map(sends)).toEqual([CLUE_MEDIA, CLUE_MEDIA]);
    },
  );

  test('taking the video back stops a display ringing', async () => {
    const { laptop, wall, ask } = await inCall();
    await ask();
    expect([laptop.phone.display?.status, wall.phone.call?.state.phase.type]).toEqual(['asking', 'ringing']);
    void laptop.phone.takeVideoBack();
    await settle();
    expect([laptop.told(), laptop.phone.display, wall.phone.call, sends(laptop)]).toEqual([
      [],
      null,
      null,
      CLUE_MEDIA,
    ]);
  });

  test.each(['far', 'wall'] as const)('%s may neither release nor take back', async (who) => {
    const all = await shared();
    const results = Promise.all([order(all[who], 'release'), order(all[who], 'take-back')]);
    await settle();
    expect((await results).map(({ status }) => status)).toEqual([403, 403]);
    expectShared(all);
  });

  test.each([['laptop'], ['far'], ['laptop', 'far']] as const)(
    'a hold stops the display too (%s %s)',
    async (...holders) => {
      const all = await shared();
      for (const hold of [true, false]) {
        for (const who of holders) all[who].phone.call!.wish({ hold });
        await pass(40_000);
        if (!hold) break;
        expect([all.laptop, all.far, all.wall].map(sends)).toEqual([[], [], []]);
        expect(all.wall.phone.call!.state.hold.remote).toBe(true);
      }
      expectShared(all);
      expect([all.laptop.told(), all.far.told(), all.wall.told()]).toEqual([[], [], []]);
    },
  );

  test('a resume that crosses the reconnecting of the display is not lost', async () => {
    const all = await shared();
    all.far.phone.call!.wish({ hold: true });
    all.wall.agent.once('invite', () => all.far.phone.call!.wish({ hold: false }));
    await settle();
    expectShared(all);
    expect([all.laptop, all.wall].map(({ phone }) => phone.call!.state.hold.remote)).toEqual([false, false]);
  });

  test('a far end that keeps the video out of its bundle holds the display in the same call', async () => {
    const all = await shared();
    const { mid } = videoOf(heard(all.far))!;
    const before = all.wall.phone.call;
    all.far.line.outgoing = (text) =>
      withBody(text, (body) => body.replace(new RegExp(`(BUNDLE.*) ${mid}\\b`), '$1'));
    all.far.phone.call!.wish({ hold: true });
    await settle();
    expect(sends(all.wall)).toEqual([]);
    all.far.phone.call!.wish({ hold: false });
    await settle();
    expectShared(all);
    expect(all.wall.phone.call).toBe(before);
  });

  test("the display's own hold stops only the video", async () => {
    const all = await shared();
    all.wall.phone.call!.wish({ hold: true });
    await settle();
    expect([all.laptop, all.far, all.wall].map(sends)).toEqual([['basic audio'], ['basic audio'], []]);
    all.wall.phone.call!.wish({ hold: false });
    await settle();
    expectShared(all);
  });

  test('session refreshes keep all three legs', async () => {
    const all = await shared();
    await pass(2000_000);
    expectShared(all);
  }, 30_000);

  test.each(['laptop', 'far'] as const)('a BYE from %s ends the call for all', async (who) => {
    const all = await shared();
    all[who].phone.call!.hangUp();
    await settle();
    expect([all.laptop, all.far, all.wall].map(({ phone }) => phone.call)).toEqual([null, null, null]);
    expect([all.anchor!.size, all.anchor!.agent.dialogs.size]).toEqual([0, 0]);
  });

  test.each(['hangs up', 'vanishes'])('the video comes back when the display %s', async (how) => {
    const { laptop, far, wall } = await shared();
    if (how === 'hangs up') wall.phone.call!.hangUp();
    else wall.line.silent = true;
    await pass(30_000);
    expect([laptop.told(), laptop.phone.display]).toEqual([['display-left'], null]);
    expect([laptop, far].map(sends)).toEqual([CLUE_MEDIA, CLUE_MEDIA]);
  });

  test('a transfer passes through', async () => {
    const { world, laptop, far, wall } = await shared();
    const carol = await world.open('carol');
    void laptop.phone.transfer(uri('carol'));
    await settle();
    carol.phone.call!.answer();
    await settle();
    expect([laptop.phone.call, wall.phone.call, far.phone.call?.state.remote.user]).toEqual([
      null,
      null,
      'carol',
    ]);
  });

  test('without an SCC AS no REFER is sent, and the far end would refuse one', async () => {
    const { laptop, far, ask } = await inCall({ withAnchor: false });
    await ask();
    expect([laptop.told(), sends(laptop)]).toEqual([['display-failed unsupported'], CLUE_MEDIA]);
    expect(laptop.line.story()).not.toContain('REFER');
    const result = order(laptop, 'send');
    await settle();
    expect([(await result).status, far.told()]).toEqual([420, []]);
  });

  test('a conference is not shared', async () => {
    const { world } = await inCall();
    const [ann] = await world.meet('ann');
    await ann.phone.sendVideoTo(uri('wall'));
    expect(ann.told()).toEqual(['display-failed unsupported']);
  });
});
