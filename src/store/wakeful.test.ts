import { expect, it } from 'vitest';
import { sleepDetector } from './wakeful';

const ticks = Array.from({ length: 30 }, (_, n) => (n + 1) * 2000);

it('leaves a visible page alone until its clock jumps', () => {
  const isDue = sleepDetector(0);
  expect([...ticks, 3_600_000, 3_602_000].filter((now) => isDue(now, false))).toEqual([3_600_000]);
});

it('wakes a hidden page twice a minute', () => {
  const isDue = sleepDetector(0);
  expect(ticks.filter((now) => isDue(now, true))).toEqual([26_000, 52_000]);
});
