import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FREE_GUESSES, Throttle } from './throttle';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function guessed(
  times: number,
  guess: (n: number) => [user: string, address: string],
  throttle = new Throttle(),
) {
  for (let n = 0; n < times; n++) throttle.failed(...guess(n));
  return throttle;
}

test('no guesses from elsewhere make a user wait', () => {
  const guess = fc.tuple(
    fc.constantFrom('ann', 'bob'),
    fc.constantFrom('192.0.2.2', '192.0.2.3', '2001:db8::1'),
  );
  fc.assert(
    fc.property(fc.array(guess, { maxLength: 100, size: 'max' }), (guesses) => {
      expect(guessed(guesses.length, (n) => guesses[n]!).secondsToWait('ann', '192.0.2.1')).toBe(0);
    }),
    { seed: 1 },
  );
});

test('the wait doubles, within one IPv6 network', () => {
  const wait = (times: number) =>
    guessed(times, (n) => ['ann', `2001:db8::${n + 1}`]).secondsToWait('ann', '2001:db8:0:0:f::');
  expect([4, 5, 6, 7, 40].map(wait)).toEqual([0, 2, 4, 8, 300]);
});

test('guesses at many names slow an address, but not a user who has signed in from it', () => {
  const throttle = new Throttle();
  throttle.succeeded('ann', '192.0.2.1');
  guessed(FREE_GUESSES.address, (n) => [`user${n}`, '192.0.2.1'], throttle);
  expect(['ann', 'bob'].map((user) => throttle.secondsToWait(user, '192.0.2.1'))).toEqual([0, 2]);
});

test('guesses at one name from many addresses leave each a single free one', () => {
  expect(guessed(FREE_GUESSES.user, (n) => ['ann', `192.0.2.${n}`]).secondsToWait('ann', '192.0.2.0')).toBe(
    2,
  );
});
