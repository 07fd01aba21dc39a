/** Two pages of the product, or of the baseline, each in a window of its own so that both are drawn. */
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, type Browser, type Page } from '@playwright/test';
import { bundle } from '../e2e/support/stock/driver';
import { installInstruments } from './instruments';

export const CLIENTS = ['baseline', 'product'] as const;

export type Client = (typeof CLIENTS)[number];
export type Pair = [caller: Page, callee: Page];

/** As a person does it: the pointer arrives a moment before the press. */
export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole('button', { name, exact: true }).hover();
  await pause(250);
  await page.mouse.down();
  await page.mouse.up();
}

export const close = (pair: Pair) => Promise.all(pair.map((page) => page.context().close()));

export async function openPair(
  browser: Browser,
  url: string,
  client: Client,
  room: string,
  { call = 'bob', height = 180 } = {},
): Promise<Pair> {
  const open = async (user: string): Promise<Page> => {
    const context = await browser.newContext({ viewport: { width: 960, height: 540 } });
    await context.addInitScript(installInstruments, height);
    const page = await context.newPage();
    await page.goto(
      `${url}/${client === 'baseline' ? 'healthz' : ''}?user=${user}&call=${call}&room=${room}&height=${height}`,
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
export async function untilPictures(
  caller: Page,
  pages: Page[],
  count: number,
  capturesOnly = false,
): Promise<number> {
  // Looking earlier would take the processor from what is measured.
  await pause(700);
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

export async function hangUp([caller, callee]: Pair): Promise<void> {
  await press(caller, 'Hang up');
  await expect(callee.locator('body')).toHaveAttribute('data-call', 'idle');
  await pause(1000);
}
