/** Many short calls between two pages, and what they leave behind. */
import { expect, type BrowserContext, type Page } from '@playwright/test';

/**
 * An init script. SIP keeps a finished transaction for 64 × T1 (RFC 6026 §7.2), which here is most of the
 * run. An `expire` event ends those waits, and what is left after it is a leak.
 */
function hastenTransactions(): void {
  const { setTimeout: set, clearTimeout: clear } = window;
  const waiting = new Map<unknown, () => void>();
  Object.assign(window, {
    setTimeout(action: (...values: unknown[]) => void, delay?: number, ...values: unknown[]) {
      const run = () => {
        window.clearTimeout(id);
        action(...values);
      };
      const id = set(run, delay);
      if (delay === 32_000) waiting.set(id, run);
      return id;
    },
    clearTimeout(id?: number) {
      waiting.delete(id);
      clear(id);
    },
  });
  window.addEventListener('expire', () => [...waiting.values()].forEach((run) => run()));
}

/** Calls from inside the page, since a round trip from the test for every press would take minutes. */
export function placeCalls(page: Page, count: number): Promise<void> {
  return page.evaluate(async (calls) => {
    const until = <T>(find: () => T) =>
      new Promise<NonNullable<T>>((resolve) => {
        const look = () => {
          const found = find();
          if (!found) return;
          observer.disconnect();
          resolve(found);
        };
        const observer = new MutationObserver(look);
        observer.observe(document.body, { attributes: true, childList: true, subtree: true });
        look();
      });
    const button = (name: string) =>
      until(() => [...document.querySelectorAll('button')].find((each) => each.textContent === name));
    for (let n = 0; n < calls; n++) {
      (await button('Call')).click();
      await until(() => document.body.dataset.clue === 'active');
      (await button('Hang up')).click();
    }
  }, count);
}

export async function measure(page: Page) {
  await expect(page.locator('body')).toHaveAttribute('data-call', 'idle');
  await page.evaluate(() => window.dispatchEvent(new Event('expire')));
  const cdp = await page.context().newCDPSession(page);
  const instances = async (type: string) => {
    const { result } = await cdp.send('Runtime.evaluate', { expression: `${type}.prototype` });
    const { objects } = await cdp.send('Runtime.queryObjects', { prototypeObjectId: result.objectId! });
    return Number(/\d+/.exec(objects.description ?? '')?.[0]);
  };
  await cdp.send('HeapProfiler.collectGarbage');
  const { usedSize: heap } = await cdp.send('Runtime.getHeapUsage');
  const { jsEventListeners: listeners, nodes } = await cdp.send('Memory.getDOMCounters');
  const [connections, sockets] = [await instances('RTCPeerConnection'), await instances('WebSocket')];
  await cdp.detach();
  return { heap, listeners, nodes, connections, sockets };
}

/** A kiosk and its caller. They are plain pages, since the probe of `openSite` keeps every connection. */
export async function openTireless(context: BrowserContext): Promise<[room: Page, caller: Page]> {
  await context.addInitScript(hastenTransactions);
  const room = await context.newPage();
  await room.goto('/kiosk?user=tireless&demo=1&height=90');
  await room.getByRole('button', { name: 'Start room' }).click();
  await expect(room.locator('body')).toHaveAttribute('data-registration', 'registered');
  const caller = await context.newPage();
  await caller.goto('/?user=eager&call=tireless&demo=1&height=90');
  for (const page of [room, caller]) await page.setViewportSize({ width: 320, height: 240 });
  return [room, caller];
}
