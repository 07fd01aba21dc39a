import { measure, openTireless, placeCalls } from './support/endurance';
import { expect, test } from './support/fixture';

const CALLS = 100;
/** By then every view is loaded, and most code is compiled. */
const WARM_UP = 40;
const HEAP_PER_CALL = 15_000;
/** A phone keeps its last sessions, to refuse a late Replaces. */
const REMEMBERED_CALLS = 4;

test('heap, listeners and connections level off over a hundred calls', async ({ context }) => {
  const [room, caller] = await openTireless(context);

  await placeCalls(caller, WARM_UP);
  const warm = await Promise.all([room, caller].map(measure));
  await placeCalls(caller, CALLS - WARM_UP);

  for (const [index, page] of [room, caller].entries()) {
    const before = warm[index]!;
    // The browser lets go of the last call's media elements in its own time.
    await expect(async () => {
      const after = await measure(page);
      expect(after.connections).toBeLessThanOrEqual(REMEMBERED_CALLS);
      expect(after.sockets).toBe(1);
      expect(after.listeners - before.listeners).toBeLessThan(30);
      expect(after.nodes - before.nodes).toBeLessThan(60);
      expect((after.heap - before.heap) / (CALLS - WARM_UP)).toBeLessThan(HEAP_PER_CALL);
    }).toPass({ timeout: 10_000 });
  }
});
