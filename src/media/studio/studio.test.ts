import fc from 'fast-check';
import { expect, it } from 'vitest';
import { room } from '../../clue/testing/advertisements';
import { camerasOf, withInsets } from './shots';
import { hear, silence, VOICE, type Voices } from './voice';

const STEP = 50;
const lasting = (voices: Voices, levels: number[], ms: number) =>
  Array.from({ length: ms / STEP }).reduce<Voices>((state) => hear(state, levels, STEP), voices);

it('follows speech, but not a cough, a murmur or an equal voice', () => {
  expect(lasting(silence(3), [-70, -70, -30], 500).ranking).toEqual([2, 1, 0]);
  expect(lasting(silence(3), [-70, -70, -10], 200).ranking[0]).toBe(1);
  expect(lasting(silence(3), [-55, -90, -90], 5000).ranking[0]).toBe(1);
  expect(lasting(silence(3), [-29, -30, -90], 5000).ranking[0]).toBe(1);
});

it('cuts only to the loudest, never sooner than the hold, and loses no camera', () => {
  const levels = fc.array(fc.oneof(fc.integer({ min: -80, max: 0 }), fc.constant(-Infinity)), {
    minLength: 3,
    maxLength: 3,
  });
  const spells = fc.array(fc.tuple(levels, fc.integer({ min: 1, max: 20 })), { maxLength: 30 });
  const property = fc.property(spells, (all) => {
    let [voices, since] = [silence(3), Infinity];
    for (const heard of all.flatMap(([each, steps]) => Array<number[]>(steps).fill(each))) {
      const next = hear(voices, heard, STEP);
      since += STEP;
      if (next.ranking !== voices.ranking) {
        expect(since).toBeGreaterThanOrEqual(VOICE.holdMs);
        expect(heard[next.ranking[0]!]).toBe(Math.max(...heard));
        expect(next.ranking[1]).toBe(voices.ranking[0]);
        expect(next.ranking.toSorted()).toEqual([0, 1, 2]);
        since = 0;
      }
      voices = next;
    }
  });
  fc.assert(property, { seed: 4 });
});

const info = room(3);
const shown = (id: string, ranking: number[], ...subset: string[]) =>
  camerasOf(
    info,
    info.captures.find((each) => each.id === id)!,
    ranking,
    { captureIds: subset, sceneViewIds: [] },
  );

it('keeps to maxCaptures and to the chosen subset', () => {
  expect(shown('VC-speaker', [2, 0, 1])).toEqual([2]);
  expect(shown('VC-speaker', [2, 0, 1], 'VC1')).toEqual([1]);
  expect(shown('VC-insets', [2, 0, 1])).toEqual([2, 0, 1]);
  expect(shown('VC-insets', [2, 0, 1], 'VC1', 'VC0')).toEqual([0, 1]);
  expect(withInsets([1, 2, 0]).map(({ camera }) => camera)).toEqual([1, 0, 2]);
});

it.each([
  [
    [0, 2, 1],
    [0, 1],
  ],
  [
    [2, 0, 1],
    [1, 2],
  ],
  [
    [1, 2, 0],
    [1, 2],
  ],
  [
    [1, 0, 2],
    [0, 1],
  ],
])('switches the synchronised pair in step: speakers %j show %j', (ranking, pair) => {
  expect([...shown('VC-pair0', ranking), ...shown('VC-pair1', ranking)]).toEqual(pair);
});
