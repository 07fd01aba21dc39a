import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocate, type Claim } from './allocate';

const camera = (precedence: Claim['precedence']): Claim => ({
  precedence,
  rates: [100, 400, 1500],
  granted: Infinity,
});
const slides: Claim = { precedence: 'presentation', rates: [300, 1000], granted: Infinity };
const sum = (rates: number[]) => rates.reduce((total, rate) => total + rate, 0);

test.each([
  [200, [0, 0, 1]],
  [350, [0, 0, 1]],
  [450, [0, 1, 1]],
  [500, [1, 1, 1]],
  [1000, [1, 2, 1]],
  [1500, [1, 2, 2]],
  [2600, [1, 3, 2]],
  [4000, [3, 3, 2]],
])('%i goes to legible slides, then the speaker, then the rest', (limit, layers) => {
  expect(allocate([camera('other'), camera('speaker'), slides], limit)).toEqual(layers);
});

test('a layer that only just fits is kept, but not taken up', () => {
  expect([1, 2].map((granted) => allocate([{ ...camera('other'), granted }], 420)[0])).toEqual([1, 2]);
});

test('what is granted never exceeds the limit, unless the smallest slides do', () => {
  const claim = fc.record({
    precedence: fc.constantFrom('presentation', 'speaker', 'other'),
    rates: fc.array(fc.nat(3000), { maxLength: 3 }),
    granted: fc.nat(3),
  });
  fc.assert(
    fc.property(fc.array(claim), fc.nat(9000), (claims, limit) => {
      const rates = allocate(claims, limit).map((layers, index) => claims[index]!.rates[layers - 1] ?? 0);
      const least = claims.map((each) => (each.precedence === 'presentation' && each.rates[0]) || 0);
      expect(sum(rates)).toBeLessThanOrEqual(Math.max(limit, sum(least)));
    }),
    { seed: 1 },
  );
});
