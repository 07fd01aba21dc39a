import { fileURLToPath } from 'node:url';
import { expect, type Page } from '@playwright/test';
import { build } from 'vite';
import { readPictures, type Picture } from '../pictures';
import { measureSound, type Sound } from '../sound';
import { Wire } from '../wire';
import type { StockSettings, StockState } from './page';

export type StockOptions = Pick<StockSettings, 'user'> & Partial<StockSettings>;

let bundled: Promise<string> | undefined;

/** One script that holds the entry file and all that it imports. */
export async function bundle(entry: string): Promise<string> {
  const result = await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    build: { write: false, minify: false, lib: { entry, name: 'stock', formats: ['iife'] } },
  });
  const [first] = [result].flat();
  if (!first || !('output' in first)) throw new Error('The stock page was not bundled');
  return first.output[0].code;
}

/** Drives the stock JsSIP page. */
export class StockPhone {
  private constructor(
    readonly page: Page,
    readonly wire: Wire,
    readonly user: string,
  ) {}

  static async open(page: Page, serverUrl: string, options: StockOptions): Promise<StockPhone> {
    const phone = new StockPhone(page, await Wire.record(page), options.user);
    // Any document of the server gives the page an origin from which it may connect.
    await page.goto(new URL('/healthz', serverUrl).href);
    await page.addScriptTag({
      content: await (bundled ??= bundle(fileURLToPath(new URL('page.ts', import.meta.url)))),
    });
    const settings: StockSettings = {
      domain: 'localhost',
      webSocket: new URL('/sip', serverUrl).href.replace(/^http/, 'ws'),
      register: true,
      colour: [200, 0, 200],
      frequency: 700,
      ...options,
    };
    await page.evaluate(async (given) => void (window.phone = await window.startPhone(given)), settings);
    return phone;
  }

  waitFor(state: StockState): Promise<void> {
    return expect(this.page.locator('body'), `${this.user}'s phone`).toHaveAttribute('data-call', state);
  }

  /** JsSIP's word for why the last call ended. */
  cause(): Promise<string | null> {
    return this.page.locator('body').getAttribute('data-cause');
  }

  call(target: string): Promise<void> {
    return this.page.evaluate((to) => window.phone.call(to), target);
  }

  async answer(): Promise<void> {
    await this.waitFor('ringing');
    await this.page.evaluate(() => window.phone.answer());
    await this.waitFor('connected');
  }

  /** Also declines or cancels. */
  async hangUp(): Promise<void> {
    await this.page.evaluate(() => window.phone.hangUp());
    await this.waitFor('idle');
  }

  /** Resolves when the peer has accepted the re-offer, as does `resume`. */
  hold(): Promise<void> {
    return this.page.evaluate(() => window.phone.hold());
  }

  resume(): Promise<void> {
    return this.page.evaluate(() => window.phone.resume());
  }

  async picture(): Promise<Picture | undefined> {
    return (await readPictures(this.page.locator('video')))[0];
  }

  sound(): Promise<Sound> {
    return measureSound(this.page);
  }
}
