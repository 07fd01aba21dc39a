import fc from 'fast-check';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Standing } from './standing';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function room() {
  const world = { conference: 'meet-a', idle: true, registered: true, in: '', joins: [] as number[] };
  const standing = new Standing({
    join(conference) {
      expect(world).toMatchObject({ idle: true, registered: true });
      world.joins.push(Date.now());
      set({ idle: false, in: conference });
    },
    leave: () => set({ idle: true, in: '' }),
  });
  function set(change: Partial<typeof world>) {
    standing.update(Object.assign(world, change).conference, world);
  }
  set({});
  return { world, standing, set };
}

it('waits longer after each failure, up to about a minute', () => {
  const { world, set } = room();
  for (const least of [1, 2, 4, 8, 16, 32, 60, 60]) {
    const failed = Date.now();
    set({ idle: true });
    vi.advanceTimersToNextTimer();
    const waited = (world.joins.at(-1)! - failed) / 1000;
    expect(waited).toBeGreaterThanOrEqual(least);
    expect(waited).toBeLessThanOrEqual(least * 1.25);
  }
});

it('ends up in the right conference, whatever happens first', () => {
  const steps = fc.array(fc.constantFrom('drop', 'hang-up', 'offline', 'online', 'wait', 'meet-b', ''));
  const property = fc.property(steps, (story) => {
    vi.clearAllTimers();
    const { world, standing, set } = room();
    for (const step of story) {
      if (step === 'hang-up' && standing.joined) standing.pause();
      if (step === 'drop' || step === 'hang-up') set({ idle: true, in: '' });
      else if (step === 'offline' || step === 'online') set({ registered: step === 'online' });
      else if (step === 'wait') vi.advanceTimersByTime(3000);
      else set({ conference: step });
    }
    set({ registered: true });
    vi.advanceTimersByTime(75_000);
    expect(world.in).toBe(world.conference);
  });
  fc.assert(property, { seed: 4 });
});
