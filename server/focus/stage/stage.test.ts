import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { chooser, settle } from '../../../src/call/testing/sites';
import { describeRoom } from '../../../src/clue/room';
import { pass } from '../../../src/sip/testing/network';
import { openMeeting } from './testing/meeting';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const SPEECH = 127 - 32;
const SINGLE = { cameras: 1 };

it('follows the speaker without a message to the receivers, and configures only what is received', async () => {
  const { join } = await openMeeting();
  const alice = await join('alice');
  expect(alice.site.call.state.advertisement).toBeNull();
  expect(alice.sends()).toEqual(['AC0']);
  const bob = await join('bob', { cameras: 1, screens: 3 });
  const carol = await join('carol', SINGLE);
  expect(bob.gets('video')).toEqual(['alice VC0', 'alice VC1', 'alice VC2']);
  expect(alice.gets('video')).toEqual(['carol VC0', 'bob VC0', '-']);
  expect(carol.gets('video')).toEqual(['alice VC-speaker']);
  expect(carol.gets('audio')).toEqual(['alice AC0', 'bob AC0']);

  const traffic = () =>
    [alice, bob, carol].map(({ site, seat }) => [
      site.line.story(),
      site.call.state.advertisement,
      seat.media,
    ]);
  const before = traffic();
  carol.peer.level = SPEECH;
  await pass(1500);
  expect(bob.gets('video')).toEqual(['alice VC-speaker', 'carol VC0', '-']);
  expect(carol.gets('video')).toEqual(['alice VC-speaker']);
  expect(alice.sends()).toEqual(['AC0', 'VC-speaker']);
  bob.peer.level = SPEECH;
  await pass(3000);
  expect(alice.gets('video')[1]).toBe('carol VC0');
  carol.peer.level = 0;
  await pass(1500);
  expect(alice.gets('video')[1]).toBe('bob VC0');
  expect(traffic()).toEqual(before);
  expect([alice, bob, carol].flatMap(({ site }) => site.problems)).toEqual([]);
});

it('lets a site without CLUE see and hear the speaker, and be seen and heard', async () => {
  const { stage, join } = await openMeeting();
  const alice = await join('alice');
  const dave = await join('dave', { cameras: 1, plain: true });
  const erin = await join('erin', { cameras: 0 });
  expect(dave.site.call.state.clue).toBe('off');
  expect(alice.gets('video')).toEqual(['-', 'dave video', '-']);
  expect(alice.gets('audio')).toEqual(['dave audio', 'erin AC0']);
  erin.peer.level = SPEECH;
  await pass(1500);
  expect([dave.gets('video'), dave.gets('audio')]).toEqual([['alice VC-speaker'], ['erin AC0']]);
  expect(erin.seat.media).toMatchObject([{ type: 'audio' }]);
  stage.close();
  expect(dave.gets('video')).toEqual(['-']);
});

it('keeps the encodings of a pinned site when another leaves', async () => {
  const { join } = await openMeeting();
  const alice = await join('alice');
  const bob = await join('bob');
  const carol = await join('carol', { cameras: 1, screens: 3 });
  carol.site.call.wish({ choose: chooser(3, ['s1-SV-room', 's2-SV-room']) });
  await settle();
  const tiles = () => carol.site.call.state.streams.filter(({ capture }) => capture?.id.startsWith('s2-'));
  const before = tiles();
  expect(before).toHaveLength(3);
  alice.site.call.hangUp();
  await settle();
  expect(tiles()).toEqual(before);
  expect(carol.site.call.state.encodings).toHaveLength(5);
  expect(carol.gets('video')).toEqual(['bob VC0', 'bob VC1', 'bob VC2']);
  bob.site.call.hangUp();
  await settle();
  expect(carol.site.call.state.streams.filter(({ capture }) => capture)).toEqual([]);
});

it("forwards only the presenter's presentation", async () => {
  const { stage, join } = await openMeeting();
  const alice = await join('alice', SINGLE);
  const bob = await join('bob', SINGLE);
  const offered = describeRoom({ name: 'alice', cameras: 1, microphone: true })!;
  offered.captures.push({
    id: 'deck',
    mediaType: 'video',
    sceneId: 'talk',
    presentation: 'slides',
    encodingGroupId: 'G',
    descriptions: [],
    languages: [],
    personIds: [],
  });
  offered.scenes.push({
    id: 'talk',
    scale: 'noscale',
    descriptions: [],
    views: [{ id: 'V', descriptions: [], captureIds: ['deck'] }],
  });
  offered.encodingGroups.push({ id: 'G', maxGroupBandwidth: 0, encodingIds: ['deck1'] });
  alice.site.call.wish({ offered });
  await settle();
  expect(bob.gets('video')).toEqual(['alice VC0']);
  stage.setPresenter(alice.seat);
  await settle();
  expect(bob.gets('video')).toEqual(['alice deck', 'alice VC0']);
  stage.setPresenter(null);
  await pass(0);
  expect(bob.gets('video')).not.toContain('alice deck');
  await settle();
  expect(alice.sends()).toEqual(['AC0', 'VC0']);
});
