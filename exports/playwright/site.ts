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

export interface RosterRow {
  uri: string;
  name: string;
  status: string;
  host: boolean;
  speaking: boolean;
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

  /** A tab behind another is drawn about once a second, and a click waits for two frames. */
  async press(name: string): Promise<void> {
    await this.page.bringToFront();
    await this.button(name).click();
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

  /** Chooses from the More menu. */
  async more(item: string): Promise<void> {
    await this.press('More');
    await this.press(item);
  }

  async sendVideoTo(display: string): Promise<void> {
    await this.more('Send video to a display');
    await this.page.getByLabel("Display's address").fill(display);
    await this.press('Send video');
  }

  /** Makes the calls that follow anonymous. */
  hideName(): Promise<void> {
    return this.page.getByLabel('Hide my name').check();
  }

  /** Returns the conference's URI. */
  async newConference(): Promise<string> {
    await this.press('New conference');
    return this.conference();
  }

  /** Dials into a conference, and returns its URI. */
  async join(target?: string): Promise<string> {
    await this.call(target);
    return this.conference();
  }

  /** Waits until the site is in a conference, and returns its URI. */
  async conference(): Promise<string> {
    const body = this.page.locator('body');
    await expect(body, `${this.user}'s page`).toHaveAttribute('data-conference', /./);
    return (await body.getAttribute('data-conference')) ?? '';
  }

  /** Opens the roster, and lists its rows. */
  async roster(): Promise<RosterRow[]> {
    const panel = await this.openRoster();
    return panel.locator('[data-participant]').evaluateAll((rows: HTMLElement[]) =>
      rows.map((row) => ({
        uri: row.dataset.participant ?? '',
        name: row.querySelector('strong')?.textContent ?? '',
        status: row.dataset.status ?? '',
        host: 'host' in row.dataset,
        speaking: 'speaking' in row.dataset,
      })),
    );
  }

  async invite(target: string): Promise<void> {
    await (await this.openRoster()).getByLabel('Whom to invite').fill(target);
    await this.press('Invite');
  }

  cancelInvitation(user: string): Promise<void> {
    return this.pressInRow(user, /^Cancel/);
  }

  remove(user: string): Promise<void> {
    return this.pressInRow(user, /^Remove/);
  }

  pin(user: string): Promise<void> {
    return this.pressInRow(user, /^Pin/);
  }

  /** As the host, takes the floor away from its holder. */
  revokeFloor(user: string): Promise<void> {
    return this.pressInRow(user, /^End the presentation/);
  }

  async endForAll(): Promise<void> {
    await this.openRoster();
    await this.press('End for all');
    await this.press('End the conference');
    await this.waitFor('call', 'idle');
  }

  /** Turns a two-party call into a conference with one more. */
  async addSomeone(target: string): Promise<void> {
    await this.press('Add someone');
    await this.page.getByLabel('Whom to add').fill(target);
    await this.press('Add');
  }

  /** Accepts a request to dial in. */
  acceptReferral(): Promise<void> {
    return this.press('Join');
  }

  layout(name: 'Speaker' | 'Gallery'): Promise<void> {
    return this.press(name);
  }

  /** Opens the chat, and sends a message. */
  async say(text: string): Promise<void> {
    await (await this.openPanel('Chat')).getByLabel('Your message').fill(text);
    await this.press('Send');
  }

  /** Opens the chat, and lists its messages. One's own have no author. */
  async chat(): Promise<{ author?: string; text: string }[]> {
    return (await this.openPanel('Chat')).locator('[data-chat]').evaluateAll((lines: HTMLElement[]) =>
      lines.map((line) => ({
        author: line.dataset.author,
        text: line.querySelector('.chat-text')?.textContent ?? '',
      })),
    );
  }

  /** Returns once the screen is captured; `sharing()` says whether the site has to wait for the floor. */
  async share(): Promise<void> {
    await this.press('Share screen');
    await this.button('Stop sharing').waitFor();
  }

  stopSharing(): Promise<void> {
    return this.press('Stop sharing');
  }

  /** `off`, `waiting` or `live`. */
  sharing(): Promise<string | null> {
    return this.page.locator('body').getAttribute('data-sharing');
  }

  /** The announcements and other messages that are on the page now. */
  notices(): Locator {
    return this.page.locator('.notices');
  }

  /** The names on the tiles, in no particular order. */
  tileNames(): Promise<string[]> {
    return this.page.locator('[data-screen] .name-tag:visible').allTextContents();
  }

  private async openPanel(name: string): Promise<Locator> {
    if ((await this.button(name).getAttribute('aria-expanded')) !== 'true') await this.press(name);
    return this.page.getByRole('complementary', { name });
  }

  private async openRoster(): Promise<Locator> {
    const panel = await this.openPanel('Participants');
    await panel.getByRole('list').waitFor();
    return panel;
  }

  /** `user` is a SIP user or a whole URI. */
  private async pressInRow(user: string, name: RegExp): Promise<void> {
    const match = user.includes(':') ? `=${JSON.stringify(user)}` : `*=${JSON.stringify(`:${user}@`)}`;
    const row = (await this.openRoster()).locator(`[data-participant${match}]`);
    await this.page.bringToFront();
    await row.getByRole('button', { name }).click();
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
