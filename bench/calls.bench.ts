import { setTimeout as pause } from 'node:timers/promises';
import type { Browser } from '@playwright/test';
import { expect, test } from '../e2e/support/fixture';
import { CLIENTS, close, hangUp, openPair, press, untilPictures } from './pair';
import { report } from './report';

/** Twice, so that a slow spell of the machine falls on both. */
const IN_TURN = [...CLIENTS, ...CLIENTS];
const ROUNDS = 9;
const STEADY_MS = 3000;

const blank = () => ({ product: [] as number[], baseline: [] as number[] });
const compare = (
  measure: string,
  unit: string,
  { product, baseline }: ReturnType<typeof blank>,
  target?: string,
) => report({ measure, unit, samples: product, baseline, target });

/** The processor time of all the browser's processes, as a percentage of one core. */
async function cpuShare(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const used = async () =>
    (await session.send('SystemInfo.getProcessInfo')).processInfo.reduce(
      (sum, { cpuTime }) => sum + cpuTime,
      0,
    );
  const [before, started] = [await used(), Date.now()];
  await pause(STEADY_MS);
  const share = ((await used()) - before) / (Date.now() - started);
  await session.detach();
  return share * 100_000;
}

test('setting up', async ({ browser, server }) => {
  const [first, wall, cold] = [blank(), blank(), blank()];
  const view: number[] = [];
  for (const [room, times] of [
    ['single', first],
    ['triple', wall],
  ] as const) {
    for (const client of IN_TURN) {
      const pair = await openPair(browser, server.url, client, room);
      const [caller] = pair;
      for (let round = 0; round < ROUNDS; round++) {
        if (round > 0) await hangUp(pair);
        await press(caller, 'Call');
        times[client].push(
          await (room === 'single'
            ? untilPictures(caller, [caller], 1)
            : untilPictures(caller, pair, 3, client === 'product')),
        );
      }
      if (room === 'single') cold[client].push(times[client].at(-ROUNDS)!);
      for (let round = 0; room === 'triple' && client === 'product' && round < ROUNDS / 2; round++) {
        for (const id of ['SV-single', 'SV-room']) {
          await pause(500);
          await press(caller, 'Views');
          await caller.locator(`[data-view="${id}"]`).click();
        }
        view.push(await untilPictures(caller, [caller], 1));
      }
      await close(pair);
    }
  }
  compare('Press Call to the first remote picture', 'ms', first, '≤ 1.0');
  compare('The same, in the first call after loading', 'ms', cold);
  compare('Press Call to three captures both ways', 'ms', wall, '≤ 2');
  compare(
    'Pick another view to its first picture',
    'ms',
    { product: view, baseline: first.baseline },
    '≤ 0.5',
  );
});

for (const height of [180, 360])
  test(`a steady call at ${height}p`, async ({ browser, server }) => {
    const cpu = blank();
    for (const client of IN_TURN) {
      const pair = await openPair(browser, server.url, client, 'triple', { height });
      await press(pair[0], 'Call');
      await pause(2 * STEADY_MS);
      for (let round = 0; round < 3; round++) cpu[client].push(await cpuShare(browser));
      await close(pair);
    }
    compare(`Browser CPU in a triple call at ${height}p`, '% of a core', cpu, '≤ 1.15');
  });

test('delay', async ({ browser, server }) => {
  const measure = async (client: (typeof CLIENTS)[number], call: string, callers: number) => {
    const pair = await openPair(browser, server.url, client, 'single', { call });
    for (const page of pair.slice(0, callers)) await press(page, 'Call');
    await pause(2 * STEADY_MS);
    const delays = await pair[0].evaluate((ms) => window.instruments.delays(ms), STEADY_MS);
    await close(pair);
    return delays;
  };
  const baseline = await measure('baseline', 'bob', 1);
  compare(
    'Camera-to-screen delay',
    'ms',
    { product: await measure('product', 'bob', 1), baseline },
    '≤ baseline + 50 ms',
  );
  compare(
    'The same through the focus',
    'ms',
    { product: await measure('product', 'meet-bench', 2), baseline },
    '≤ baseline + 30 ms',
  );
});

for (const call of ['room', 'meet-bench'])
  test(`a link to ${call} that comes back`, async ({ openSite, openFragileSite }) => {
    const room = await openSite({ user: 'room', demo: true, call });
    const [site, network] = await openFragileSite({ user: 'site', demo: true, call });
    if (call === 'room') await site.call(call).then(() => room.answer());
    else await room.join().then(() => site.join());
    await site.page.bringToFront();
    const frames = async () => (await site.wall()).flat()[0]?.frames ?? 0;
    const samples: number[] = [];
    for (let round = 0; round < 5; round++) {
      await pause(STEADY_MS);
      network.carriesMedia = false;
      await pause(10_000);
      const frozen = await frames();
      network.carriesMedia = true;
      const mended = Date.now();
      await expect.poll(frames, { intervals: [30] }).toBeGreaterThan(frozen + 1);
      samples.push(Date.now() - mended);
    }
    const measure = `Link to ${call} back after 10 s to a moving picture`;
    report({ measure, unit: 'ms', samples, target: '≤ 2000 ms' });
  });
