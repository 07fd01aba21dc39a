/** A site in Debian's Firefox, which Playwright cannot drive. */
import { execFileSync } from 'node:child_process';
import { expect, type Locator, type Page as PlaywrightPage } from '@playwright/test';
import { type Browser, launch, type Page } from 'puppeteer-core';
import { nameColour, readPictures, type Rgb } from '../../e2e/support/pictures';
import { installProbe } from '../../e2e/support/probe';
import { CAMERA_MARK, cameraOf, SITE_MARK } from '../../e2e/support/rooms';
import { type PageStates, type SiteOptions, siteUrl } from '../../e2e/support/site';
import { measureSound, type Sound } from '../../e2e/support/sound';
import { siteColour } from '../../src/media/demo/marks';
import { APP, passwordOf } from './core';
import { Daemon } from './daemon';

/** Firefox shows the colours of Chromium's drawn cameras up to 40 levels off in green. */
const TOLERANCE = 60;

export async function launchFirefox(home: string): Promise<Browser> {
  // Without a loudspeaker Firefox runs no AudioContext, so a drawn room would be silent.
  const env = { HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${home}/pulse/native` };
  const flags = '-n -v --exit-idle-time=-1 -L module-null-sink -L module-native-protocol-unix';
  await new Daemon('pulseaudio', ['pulseaudio', ...flags.split(' ')], { cwd: home, env }).prints(
    /startup complete/,
  );
  return launch({
    browser: 'firefox',
    executablePath: execFileSync('sh', ['-c', 'command -v firefox-esr'], { encoding: 'utf8' }).trim(),
    env: { ...process.env, ...env },
    defaultViewport: { width: 1280, height: 720 },
    extraPrefsFirefox: {
      'media.navigator.streams.fake': true,
      'media.navigator.permission.disabled': true,
      'media.peerconnection.ice.obfuscate_host_addresses': false,
      'media.autoplay.default': 0,
      // A look-up could only time out in the suite's namespace.
      'network.dns.disabled': true,
    },
  });
}

export class FirefoxSite {
  readonly errors: string[] = [];

  private constructor(
    readonly page: Page,
    readonly user: string,
  ) {
    page.on('pageerror', (error) => this.errors.push(String(error)));
  }

  static async open(browser: Browser, options: SiteOptions): Promise<FirefoxSite> {
    const site = new FirefoxSite(await browser.newPage(), options.user);
    await site.page.evaluateOnNewDocument(installProbe);
    await site.page.goto(siteUrl(APP, options));
    await site.enter('input[type=password]', passwordOf(options.user));
    await site.waitFor('registration', 'registered');
    return site;
  }

  async press(name: string): Promise<void> {
    const named = `//button[normalize-space()="${name}" or @aria-label="${name}"]`;
    await this.page.locator(`::-p-xpath(${named})`).setTimeout(15_000).click();
  }

  call(target: string): Promise<void> {
    return this.enter('::-p-xpath(//form[.//button[normalize-space()="Call"]]//input)', target);
  }

  waitFor<Key extends keyof PageStates>(key: Key, value: PageStates[Key]): Promise<void> {
    const state = () => this.page.evaluate((name) => document.body.dataset[name], key);
    return expect.poll(state, { message: `Firefox's ${key}`, intervals: [100] }).toBe(value);
  }

  /** Waits until the screens show these cameras of a site, from the left, and as many streams decode new frames. */
  async expectCameras(user: string, cameras: number[]): Promise<void> {
    const evaluateAll = (read: () => unknown, region: unknown) =>
      this.page.$$eval('[data-screen] video:not([data-self])', read, region);
    const videos = { evaluateAll } as unknown as Locator;
    const palette = Object.fromEntries([user, this.user].map((name) => [name, [...siteColour(name)] as Rgb]));
    const seen = async () => {
      const [marks, sites] = [await readPictures(videos, CAMERA_MARK), await readPictures(videos, SITE_MARK)];
      return marks.flatMap(({ visible, colour }, index) =>
        visible ? `${nameColour(sites[index]?.colour, palette, TOLERANCE)}:${cameraOf(colour)}` : [],
      );
    };
    await expect
      .poll(seen, { message: "Firefox's wall" })
      .toEqual(cameras.map((camera) => `${user}:${camera}`));
    const before = await this.decoded();
    const moving = async () =>
      Object.entries(await this.decoded()).filter(([id, frames]) => frames > (before[id] ?? 0)).length;
    await expect.poll(moving, { message: 'streams that move' }).toBeGreaterThanOrEqual(cameras.length);
  }

  sound(): Promise<Sound> {
    return measureSound(this.page as unknown as PlaywrightPage);
  }

  /** Firefox counts no frames on an element that plays a stream. */
  private decoded(): Promise<Record<string, number>> {
    return this.page.evaluate(async () => {
      const open = window.triptychProbe.connections.filter((each) => each.signalingState !== 'closed');
      const reports = await Promise.all(open.map((each) => each.getStats()));
      const streams = reports.flatMap((report) => [...report.values()] as RTCInboundRtpStreamStats[]);
      return Object.fromEntries(streams.map(({ id, framesDecoded = 0 }) => [id, framesDecoded]));
    });
  }

  private async enter(selector: string, text: string): Promise<void> {
    await this.page.locator(selector).setTimeout(15_000).fill(text);
    await this.page.keyboard.press('Enter');
  }
}
