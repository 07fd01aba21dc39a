import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layersFor, type Sending } from './layers';

const heights = (count: number, height: number, more: Partial<Sending> = {}) =>
  layersFor(count, { width: (height * 16) / 9, height, wanted: Infinity, precedence: 'other', ...more })
    .filter(({ active }) => active)
    .map(({ scaleResolutionDownBy }) => height / scaleResolutionDownBy!);

test('a picture has as many layers as its size is worth, and the full one is among them', () => {
  expect([720, 360, 180].map((height) => heights(3, height))).toEqual([[180, 360, 720], [180, 360], [180]]);
  expect(heights(1, 720)).toEqual([720]);
});

test('layers above the first that covers every tile are not encoded', () => {
  expect([0, 180, 270, 360, 540].map((wanted) => heights(3, 720, { wanted }).at(-1))).toEqual([
    180, 180, 360, 360, 720,
  ]);
});

test('slides keep their size in the slow layer', () => {
  expect(heights(3, 1080, { precedence: 'presentation', wanted: 90 })).toEqual([1080, 1080]);
});

test('the layers together stay within the limit of their m-line', () => {
  const sending = fc.record({
    width: fc.nat(4000),
    height: fc.nat(2200),
    wanted: fc.nat(2200),
    maxBitrate: fc.nat(9e6),
    precedence: fc.constantFrom('presentation', 'other'),
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3 }), sending, (count, each) => {
      const active = layersFor(count, each).filter((layer) => layer.active);
      expect(active.length).toBeGreaterThan(0);
      expect(active.reduce((sum, { maxBitrate }) => sum + maxBitrate!, 0)).toBeLessThanOrEqual(
        each.maxBitrate,
      );
    }),
    { seed: 1 },
  );
});
