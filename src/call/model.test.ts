import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { ClueInfo } from '../clue/model';
import { select } from '../layout/select';
import { pass } from '../sip/testing/network';
import { chooser, type Site, twoSites } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const RUNS = 1000;
/** Two basic lines, the channel, and each side's two cameras, microphone and slides. */
const MAX_LINES = 3 + 2 * 4;

interface Wants {
  cameras: number;
  sharing: boolean;
  screens: number;
  hold: boolean;
}

/** A small advertisement keeps a thousand runs quick. */
function infoOf({ cameras, sharing }: Wants): ClueInfo {
  const capture = (id: string, mediaType: string, encodingGroupId: string, more = {}) => ({
    ...{
      id,
      mediaType,
      encodingGroupId,
      sceneId: id === 'slides' ? 'P' : 'S',
      descriptions: [],
      languages: [],
      personIds: [],
      ...more,
    },
  });
  const view = (id: string, captureIds: string[]) =>
    captureIds.length > 0 ? [{ id, captureIds, descriptions: [] }] : [];
  const group = (id: string, encodingIds: string[]) =>
    encodingIds.length > 0 ? [{ id, encodingIds, maxGroupBandwidth: 9e6 }] : [];
  const videos = ['left', 'right'].slice(0, cameras);
  const slides = sharing ? ['slides'] : [];
  return {
    captures: [
      capture('sound', 'audio', 'GA'),
      ...videos.map((id) => capture(id, 'video', 'GV')),
      ...slides.map((id) => capture(id, 'video', 'GP', { presentation: 'slides' })),
    ],
    encodingGroups: [
      ...group('GA', ['a']),
      ...group(
        'GV',
        videos.map((_, n) => `v${n}`),
      ),
      ...group(
        'GP',
        slides.map(() => 'p'),
      ),
    ],
    scenes: [
      {
        id: 'S',
        scale: 'noscale',
        descriptions: [],
        views: [...view('all', videos), ...view('one', videos.slice(1)), ...view('heard', ['sound'])],
      },
      ...slides.map((id) => ({
        id: 'P',
        scale: 'noscale' as const,
        descriptions: [],
        views: view('shown', [id]),
      })),
    ],
    simultaneousSets: [],
    globalViews: [],
    people: [],
  };
}

const change = fc.oneof(
  fc.record({ cameras: fc.integer({ min: 0, max: 2 }) }),
  fc.record({ sharing: fc.boolean() }),
  fc.record({ screens: fc.integer({ min: 1, max: 3 }) }),
  fc.record({ hold: fc.boolean() }),
);
const step = fc.record({
  side: fc.constantFrom(0, 1),
  change,
  after: fc.constantFrom(0, 0, 5, 40, 150, 900),
});

function wish({ call }: Site, wants: Wants) {
  call.wish({
    offered: infoOf(wants),
    basic: { audio: true, video: wants.cameras > 0 },
    choose: chooser(wants.screens),
    hold: wants.hold,
  });
}

test(`after each of ${RUNS} random mixes of wishes, with messages delayed and crossed, both sides agree`, async () => {
  let crossings = 0;
  const run = fc.asyncProperty(
    fc.array(step, { minLength: 2, maxLength: 7 }),
    fc.nat(),
    async (steps, seed) => {
      let state = seed || 1;
      const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
      vi.clearAllTimers();
      const { alice, bob } = await twoSites();
      const sites = [alice, bob] as const;
      const wants = sites.map((): Wants => ({ cameras: 1, sharing: false, screens: 2, hold: false })) as [
        Wants,
        Wants,
      ];
      const forbidden: string[] = [];
      vi.spyOn(Math, 'random').mockImplementation(random);
      alice.dial('bob');
      wish(alice, wants[0]);
      await pass(50);
      wish(bob, wants[1]);
      sites.forEach((site, side) => {
        site.line.latency = site.peer.latency = () => Math.ceil(random() ** 3 * 120);
        site.peer.onSend = (_, feed) => {
          const configured =
            feed.type === 'basic' || site.call.sending.some(({ captureId }) => captureId === feed.captureId);
          if (!configured || wants[side]!.hold) forbidden.push(JSON.stringify(feed));
        };
      });
      bob.call.answer();

      for (const { side, change, after } of steps) {
        await pass(after);
        wish(sites[side], Object.assign(wants[side], change));
      }
      await pass(20_000);
      vi.mocked(Math.random).mockRestore();

      expect(forbidden).toEqual([]);
      sites.forEach((site, side) => {
        const [own, other] = [wants[side]!, wants[1 - side]!];
        const chosen = select(infoOf(other), { screens: own.screens }).encodings.map(
          ({ captureId }) => captureId,
        );
        const arriving = site.peer.slots.flatMap(({ mid }) => site.peer.arriving(mid) ?? []);
        expect(site.call.state).toMatchObject({
          phase: { type: 'connected' },
          hold: { local: own.hold, remote: other.hold },
        });
        if (own.hold || other.hold) expect(arriving).toEqual([]);
        else expect([site.gets(), arriving.length]).toEqual([chosen.sort(), chosen.length]);
        expect(site.peer.slots.length).toBeLessThanOrEqual(MAX_LINES);
        expect(site.problems).toEqual([]);
      });
      if (alice.line.sent.some((text) => text.startsWith('SIP/2.0 491'))) crossings++;
    },
  );
  await fc.assert(run, { seed: 24103, numRuns: RUNS, endOnFailure: true });
  expect(crossings).toBeGreaterThan(RUNS / 20);
}, 1_200_000);
