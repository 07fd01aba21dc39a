/** Drives a Triptych page by its public names only. It needs no fixture, and works on any deployment. */
import { expect, type Locator, type Page } from '@playwright/test';
import { readPictures, type Picture, type Region } from './pictures';
import { measureSound, type Sound, type SoundOptions } from './sound';
import { Wire } from './wire';

/** The app's URL parameters. */
export interface SiteOptions {
  user: string;
  name?: string;
  call?: string;
  room?: 'single' | 'dual' | 'triple';
  screens?: number;
  /** 180 by default, which is light enough for many tabs on one machine. */
  height?: number;
  demo?: boolean;
}

export interface PageStates {
  registration: 'offline' | 'registering' | 'registered' | 'failed';
  call: 'idle' | 'calling' | 'ringing' | 'connected' | 'held' | 'reconnecting';
  clue: 'off' | 'negotiating' | 'active';
}

export interface View {
  id: string;
  captures: string[];
}

export function siteUrl(appUrl: string, { demo, height = 180, ...rest }: SiteOptions): string {
  const url = new URL(appUrl);
  for (const [name, value] of Object.entries({ ...rest, height, demo: demo ? 1 : undefined })) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  return url.href;
}

export class Site {
  private constructor(
    readonly page: Page,
    readonly wire: Wire,
    readonly user: string,
  ) {}

  /** Loads the app in a blank page, and waits until it has registered. */
  static async open(page: Page, appUrl: string, options: SiteOptions): Promise<Site> {
    const site = new Site(page, await Wire.record(page), options.user);
    await page.goto(siteUrl(appUrl, options));
    await site.waitFor('registration', 'registered');
    return site;
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  press(name: string): Promise<void> {
    return this.button(name).click();
  }

  state(key: keyof PageStates): Promise<string | null> {
    return this.page.locator('body').getAttribute(`data-${key}`);
  }

  waitFor<Key extends keyof PageStates>(key: Key, value: PageStates[Key]): Promise<void> {
    return expect(this.page.locator('body'), `${this.user}'s page`).toHaveAttribute(`data-${key}`, value);
  }

  /** Without a target, calls whom the `call` parameter named. */
  async call(target?: string): Promise<void> {
    if (target !== undefined) {
      const field = this.page.locator('input').and(this.page.getByLabel(/call/i));
      await field.fill(target);
    }
    await this.press('Call');
  }

  async answer(): Promise<void> {
    await this.press('Answer');
    await this.waitFor('call', 'connected');
  }

  async decline(): Promise<void> {
    await this.press('Decline');
    await this.waitFor('call', 'idle');
  }

  async hangUp(): Promise<void> {
    await this.press('Hang up');
    await this.waitFor('call', 'idle');
  }

  /** Opens the picker, and lists what it offers. */
  async views(): Promise<View[]> {
    const controls = this.page.locator('[data-view]');
    if (!(await controls.first().isVisible())) await this.press('Views');
    await controls.first().waitFor();
    return controls.evaluateAll((elements: HTMLElement[]) =>
      elements.map(({ dataset }) => ({
        id: dataset.view ?? '',
        captures: dataset.captures?.split(' ') ?? [],
      })),
    );
  }

  /** Picks a view by its id, or the first that passes a test. */
  async pickView(which: string | ((view: View) => boolean)): Promise<View> {
    const views = await this.views();
    const view = views.find(typeof which === 'string' ? ({ id }) => id === which : which);
    if (!view) throw new Error(`${this.user} is offered no such view among ${JSON.stringify(views)}`);
    await this.page.locator(`[data-view=${JSON.stringify(view.id)}]`).click();
    return view;
  }

  /** The visible remote pictures on each virtual screen, from the left. */
  async wall(region?: Region): Promise<Picture[][]> {
    const pictures = await readPictures(this.page.locator('[data-screen] video:not([data-self])'), region);
    const length = await this.page.locator('[data-screen]').count();
    return Array.from({ length }, (_, index) => pictures.filter((p) => p.visible && p.screen === index));
  }

  /** Waits until the wall has this many pictures, each of which decodes new frames, and returns it. */
  async liveWall(pictures: number, region?: Region): Promise<Picture[][]> {
    const firstSeen = new Map<string, number>();
    let wall: Picture[][] = [];
    const moving = async () => {
      wall = await this.wall(region);
      return wall.flat().map(({ screen, capture, label, frames }) => {
        const key = `${screen} ${capture} ${label}`;
        const first = Math.min(firstSeen.get(key) ?? frames, frames);
        firstSeen.set(key, first);
        return frames > first;
      });
    };
    await expect
      .poll(moving, { message: `moving pictures on ${this.user}'s wall`, intervals: [100] })
      .toEqual(Array<boolean>(pictures).fill(true));
    return wall;
  }

  selfView(region?: Region): Promise<Picture[]> {
    return readPictures(this.page.locator('video[data-self]'), region);
  }

  sound(options?: SoundOptions): Promise<Sound> {
    return measureSound(this.page, options);
  }
}
