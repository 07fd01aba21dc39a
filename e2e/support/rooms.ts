/** Reads the marks that drawn cameras carry, to prove which camera of which site is where. */
import { expect } from '@playwright/test';
import { CAMERA_COLOURS, siteColour } from '../../src/media/demo/marks';
import { nameColour, type Region, type Rgb } from './pictures';
import type { Site } from './site';

export const CAMERA_MARK: Region = { x: 0.1, y: 0.95, width: 0.5, height: 0.04 };
export const SITE_MARK: Region = { x: 0.8, y: 0.95, width: 0.15, height: 0.04 };

const CAMERAS = Object.fromEntries(CAMERA_COLOURS.map((colour, index) => [index, [...colour] as Rgb]));

export const cameraOf = (colour: Rgb | undefined) => nameColour(colour, CAMERAS);

export function siteOf(colour: Rgb | undefined, users: string[]): string | undefined {
  return nameColour(
    colour,
    Object.fromEntries(users.map((user) => [user, [...siteColour(user)] as Rgb])),
    25,
  );
}

/** What each screen shows by its pixels, as `user:camera`. */
export async function seen(site: Site, users: string[]): Promise<string[][]> {
  const [cameras, sites] = [await site.wall(CAMERA_MARK), await site.wall(SITE_MARK)];
  return cameras.map((pictures, screen) =>
    pictures.map(
      ({ colour }, index) => `${siteOf(sites[screen]?.[index]?.colour, users)}:${cameraOf(colour)}`,
    ),
  );
}

/** Waits until the screens show these cameras, and every picture moves. */
export async function expectWall(site: Site, expected: string[][]): Promise<void> {
  const users = [...new Set([site.user, ...expected.flat().map((entry) => entry.split(':')[0] ?? '')])];
  await expect
    .poll(() => seen(site, users), { message: `${site.user}'s wall`, intervals: [100] })
    .toEqual(expected);
  await site.liveWall(expected.flat().length);
}

export const wholeRoom = (user: string) => [0, 1, 2].map((camera) => [`${user}:${camera}`]);

/** Well above what an open but silent stream measures. */
export const AUDIBLE = 0.003;

export async function expectSound(
  listener: { sound(): Promise<{ level: number }> },
  heard = true,
): Promise<void> {
  await expect
    .poll(async () => (await listener.sound()).level > AUDIBLE, { message: 'sound is heard' })
    .toBe(heard);
}

export async function connect(caller: Site, callee: Site): Promise<void> {
  await caller.call(callee.user);
  await callee.answer();
  await caller.waitFor('call', 'connected');
}

/** Waits for the offer that gives the two basic lines port 0, and for its answer. */
export async function basicLinesRetired(site: Site): Promise<void> {
  const answers = () => site.wire.sip.filter(({ method, status }) => method === 'INVITE' && status === 200);
  await expect
    .poll(() =>
      answers()
        .at(-1)
        ?.body.match(/^m=\w+ 0 /gm),
    )
    .toEqual(['m=audio 0 ', 'm=video 0 ']);
}
