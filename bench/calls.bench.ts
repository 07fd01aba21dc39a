import { fileURLToPath } from 'node:url';
import { setTimeout as pause } from 'node:timers/promises';
import type { Browser, BrowserContext, Page } from '@playwright/test';
import { expect, test } from '../e2e/support/fixture';
import { bundle } from '../e2e/support/stock/driver';
import { installInstruments } from './instruments';
import { report } from './report';

const HEIGHT = 180;
const ROUNDS = 7;
const STEADY_MS = 4000;

type Client = 'product' | 'baseline';
type Pair = [caller: Page, callee: Page];

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();

async function openPair(
  context: BrowserContext,
  url: string,
  client: Client,
  room: string,
  call = 'bob',
): Promise<Pair> {
  const open = async (user: string): Promise<Page> => {
    const page = await context.newPage();
    await page.addInitScript(installInstruments, HEIGHT);
    await page.goto(
      `${url}/${client === 'baseline' ? 'healthz' : ''}?user=${user}&call=${call}&room=${room}&height=${HEIGHT}`,
    );
    if (client === 'baseline')
      await page.addScriptTag({
        content: await bundle(fileURLToPath(new URL('baseline.ts', import.meta.url))),
      });
    await expect(page.locator('body')).toHaveAttribute('data-registration', 'registered');
    return page;
  };
  const pair: Pair = [await open('alice'), await open('bob')];
  await pause(1500);
  return pair;
}

/** Milliseconds from the caller's last press until each page has shown that many new pictures. */
async function untilPictures(
  caller: Page,
  pages: Page[],
  count: number,
  capturesOnly = false,
): Promise<number> {
  const since = await caller.evaluate(() => window.instruments.pressedAt);
  const times = pages.map((page) =>
    page.evaluate(
      async ({ since, count, capturesOnly }) => {
        for (let looks = 0; looks < 200; looks++) {
          const frame = window.instruments.firstFrames.filter(
            ({ at, capture }) => at > since && (capture ?? !capturesOnly),
          )[count - 1];
          if (frame) return frame.at - since;
          await new Promise((resolve) => setTimeout(resolve, 100));
        }
        throw new Error('The pictures did not come');
      },
      { since, count, capturesOnly },
    ),
  );
  return Math.max(...(await Promise.all(times)));
}

async function hangUp([caller, callee]: Pair): Promise<void> {
  await press(caller, 'Hang up');
  await expect(callee.locator('body')).toHaveAttribute('data-call', 'idle');
  await pause(700);
}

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

const delaysAt = (page: Page) => page.evaluate((ms) => window.instruments.delays(ms), STEADY_MS);

test('calls, against a plain JsSIP page', async ({ browser, context, server }) => {
  const blank = () => ({ product: [] as number[], baseline: [] as number[] });
  const [first, wall, cpu, delay] = [blank(), blank(), blank(), blank()];
  const view: number[] = [];
  const close = (pair: Pair) => Promise.all(pair.map((page) => page.close()));

  for (const client of ['baseline', 'product'] as const) {
    const pair = await openPair(context, server.url, client, 'single');
    for (let round = 0; round < ROUNDS; round++) {
      await press(pair[0], 'Call');
      first[client].push(await untilPictures(pair[0], [pair[0]], 1));
      if (round === ROUNDS - 1) delay[client] = await pause(STEADY_MS).then(() => delaysAt(pair[0]));
      await hangUp(pair);
    }
    await close(pair);
  }

  for (const client of ['baseline', 'product'] as const) {
    const pair = await openPair(context, server.url, client, 'triple');
    const [caller] = pair;
    for (let round = 0; round < ROUNDS; round++) {
      await press(caller, 'Call');
      wall[client].push(await untilPictures(caller, pair, 3, client === 'product'));
      if (round < ROUNDS - 1) await hangUp(pair);
    }
    await pause(STEADY_MS);
    for (let round = 0; round < 3; round++) cpu[client].push(await cpuShare(browser));
    for (let round = 0; client === 'product' && round < ROUNDS; round++) {
      for (const id of ['SV-single', 'SV-room']) {
        await press(caller, 'Views');
        await caller.locator(`[data-view="${id}"]`).click();
        if (id === 'SV-room') view.push(await untilPictures(caller, [caller], 1));
        await pause(500);
      }
    }
    await close(pair);
  }

  const sites = await openPair(context, server.url, 'product', 'single', 'meet-bench');
  for (const page of sites) await press(page, 'Call');
  const forwarded = await pause(2 * STEADY_MS).then(() => delaysAt(sites[0]));

  const compare = (measure: string, unit: string, { product, baseline }: typeof first, target: string) =>
    report({ measure, unit, samples: product, baseline, target });
  compare('Press Call to the first remote picture', 'ms', first, '≤ 1.0');
  compare('Press Call to three captures both ways', 'ms', wall, '≤ 2');
  compare(
    'Pick another view to its first picture',
    'ms',
    { product: view, baseline: first.baseline },
    '≤ 0.5',
  );
  compare('Browser CPU in a triple call', '% of a core', cpu, '≤ 1.15');
  compare('Camera-to-screen delay', 'ms', delay, '≤ baseline + 50 ms');
  compare(
    'The same through the focus',
    'ms',
    { product: forwarded, baseline: delay.baseline },
    '≤ baseline + 30 ms',
  );
});

test('a link that comes back', async ({ openSite, openFragileSite }) => {
  const room = await openSite({ user: 'room', demo: true });
  const [site, network] = await openFragileSite({ user: 'site', demo: true });
  await site.call('room');
  await room.answer();
  const frames = async () => (await site.wall()).flat()[0]?.frames ?? 0;
  const samples: number[] = [];
  for (let round = 0; round < 3; round++) {
    await pause(STEADY_MS);
    network.carriesMedia = false;
    await pause(10_000);
    const frozen = await frames();
    network.carriesMedia = true;
    const mended = Date.now();
    await expect.poll(frames, { intervals: [30] }).toBeGreaterThan(frozen + 1);
    samples.push(Date.now() - mended);
  }
  report({ measure: 'Link back after 10 s to a moving picture', unit: 'ms', samples, target: '≤ 2000 ms' });
});
