import type { Page } from '@playwright/test';
import config from '../playwright.config';
import { SEAT_PITCHES } from '../src/media/demo/marks';
import { expect, test } from './support/fixture';
import { readPictures } from './support/pictures';
import { CAMERA_MARK, cameraOf, connect, expectSound, expectWall, wholeRoom } from './support/rooms';
import type { Site } from './support/site';
import { measureBalance } from './support/sound';

const launchOptions = config.use?.launchOptions;
const MONITORS = '--screen-info={0,0 960x720}{960,0 640x360}{1600,0 360x640}';
test.use({
  viewport: null,
  launchOptions: { ...launchOptions, args: [...(launchOptions?.args ?? []), MONITORS] },
});

const sideOf = (balance: number) => (Math.abs(balance) < 1 / 3 ? 0 : Math.sign(balance));
const soon = { intervals: [100] };

/** Each moving picture of a window as `screen:camera`, the camera read from its pixels. */
async function expectWindow(page: Page, expected: string[]): Promise<void> {
  const read = async () =>
    (await readPictures(page.locator('[data-screen] video'), CAMERA_MARK)).filter(({ visible }) => visible);
  const cameras = async () => (await read()).map(({ screen, colour }) => `${screen}:${cameraOf(colour)}`);
  await expect.poll(cameras, soon).toEqual(expected);
  const before = await read();
  const moved = async () => (await read()).map(({ frames }, index) => frames > (before[index]?.frames ?? 0));
  await expect.poll(moved, soon).toEqual(expected.map(() => true));
}

/** The captures of a kind that a site's latest `configure` asks for. */
async function configured(site: Site, prefix: 'VC' | 'AC'): Promise<string[]> {
  const messages = await site.page.evaluate(() => window.triptychProbe.clue);
  const last = messages.findLast(
    ({ direction, text }) => direction === 'sent' && /<(\w+:)?configure\b/.test(text),
  );
  const ids = [...(last?.text ?? '').matchAll(/<(?:\w+:)?captureID>([^<]+)/g)].map(([, id = '']) => id);
  return ids.filter((id) => id.startsWith(prefix)).sort();
}

async function opening(page: Page, action: () => Promise<void>): Promise<Page> {
  const [popup] = await Promise.all([page.waitForEvent('popup'), action()]);
  return popup;
}

test('three monitors show a camera each, and adapt when one goes', async ({ openSite, browser }) => {
  const alice = await openSite({ user: 'alice', room: 'triple', screens: 1, demo: true });
  const bob = await openSite({ user: 'bob', demo: true });
  const session = await bob.page.context().newCDPSession(bob.page);
  const { browserContextId } = (await session.send('Target.getTargetInfo')).targetInfo;
  const root = await browser.newBrowserCDPSession();
  await root.send('Browser.grantPermissions', { permissions: ['windowManagement'], browserContextId });
  await connect(alice, bob);
  await bob.liveWall(1);

  const popups: Page[] = [];
  bob.page.on('popup', (popup) => popups.push(popup));
  await bob.press('Screens');
  await bob.press('Use all monitors');
  await expect.poll(() => popups.length, soon).toBe(2);
  const lefts = await Promise.all(popups.map((popup) => popup.evaluate(() => screenX)));
  expect(lefts.toSorted((a, b) => a - b)).toEqual([960, 1600]);
  const [centre, right] = [popups[lefts.indexOf(960)]!, popups[lefts.indexOf(1600)]!];
  await expectWindow(bob.page, ['0:0']);
  await expectWindow(centre, ['1:1']);
  await expectWindow(right, ['2:2']);
  expect(await bob.page.evaluate(() => window.triptychProbe.connections.length)).toBe(1);
  await expect(right.locator('.picture'), 'styles reach the window').toHaveCSS('position', 'absolute');
  await bob.press('Identify screens');
  await expect(right.getByRole('img', { name: 'Screen 3' })).toBeVisible();

  const { screenInfos } = await session.send('Emulation.getScreenInfos');
  await session.send('Emulation.removeScreen', {
    screenId: screenInfos.find(({ left }) => left === 1600)!.id,
  });
  await expect.poll(() => right.isClosed(), soon).toBe(true);
  await expect.poll(() => configured(bob, 'VC'), soon).toHaveLength(2);

  await centre.close();
  await expect.poll(() => configured(bob, 'VC'), soon).toHaveLength(1);
  expect(await bob.liveWall(1)).toHaveLength(1);

  await bob.press('Screens');
  const again = await opening(bob.page, () => bob.press('Use all monitors'));
  await bob.hangUp();
  await expect.poll(() => again.isClosed(), soon).toBe(true);
});

test('a picture goes where it is put, and its sound with it', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', name: 'Alice Ames', demo: true });
  const bob = await openSite({ user: 'bob', screens: 3, demo: true });
  await connect(alice, bob);
  await expectWall(bob, [[], ['alice:0'], []]);
  await expectSound(bob);
  expect(await bob.tileNames()).toEqual(['Alice Ames']);
  const video = await bob.page.locator('video[data-capture]').elementHandle();
  const side = () => expect.poll(async () => sideOf((await measureBalance(bob.page)).balance), soon);
  await side().toBe(0);

  await bob.page.locator('.picture:has([data-capture])').dragTo(bob.page.locator('[data-screen="0"]'));
  await expectWall(bob, [['alice:0'], [], []]);
  await side().toBe(-1);

  // As a browser does that allows no sound before a press.
  await bob.page.evaluate(() =>
    Promise.all([...window.triptychProbe.speakers.keys()].map((each) => each.suspend())),
  );
  await bob.press('Turn on sound');
  await expect(bob.button('Turn on sound')).toBeHidden();

  await bob.press('Views');
  await bob.page.getByRole('button', { name: /on screen 3$/ }).press('Enter');
  await expectWall(bob, [[], [], ['alice:0']]);
  await side().toBe(1);
  await bob.page.locator('[data-place]').dragTo(bob.page.locator('[data-screen="0"]'), {
    sourcePosition: { x: 40, y: 20 },
    targetPosition: { x: 20, y: 20 },
  });
  await expectWall(bob, [['alice:0'], [], []]);
  await bob.page.getByRole('button', { name: /^Automatic/ }).click();
  await expectWall(bob, [[], ['alice:0'], []]);

  await bob.press('Screens');
  const popup = await opening(bob.page, () => bob.press('Pop out screen 2'));
  await expectWindow(popup, ['1:0']);
  await popup.close();
  await expectWall(bob, [[], ['alice:0'], []]);
  expect(await video?.evaluate((element) => element.ownerDocument === document && element.isConnected)).toBe(
    true,
  );

  await bob.page.evaluate(() => void (window.open = () => null));
  await bob.press('Pop out screen 1');
  await expect(bob.page.getByRole('alert').filter({ hasText: 'blocked a window' })).toBeVisible();
});

test('each seat is heard from its screen, and only what is shown is configured', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', room: 'triple', screens: 1, demo: true });
  const bob = await openSite({ user: 'bob', screens: 3, demo: true });
  await connect(alice, bob);
  await expectWall(bob, wholeRoom('alice'));
  expect(await configured(bob, 'AC')).toEqual(['AC1', 'AC2', 'AC3']);
  const sides = SEAT_PITCHES.map(() => NaN);
  const listen = async () => {
    const { balance, frequency } = await measureBalance(bob.page);
    const seat = SEAT_PITCHES.findIndex((pitch) => Math.abs(pitch - frequency) < 15);
    if (seat >= 0) sides[seat] = sideOf(balance);
    return sides;
  };
  await expect.poll(listen, { ...soon, timeout: 25_000 }).toEqual([-1, 0, 1]);

  await bob.press('Views');
  await bob.page.getByText('Arrange by hand').click();
  await bob.page
    .locator('[data-place="VC0"]')
    .getByRole('button', { name: /screen 3$/ })
    .click();
  await expectWall(bob, wholeRoom('alice').toReversed());
  await bob.page.locator('[data-place="VC1"]').getByRole('button', { pressed: true }).click();
  await expectWall(bob, [['alice:2'], [], ['alice:0']]);
  expect(await configured(bob, 'VC')).toEqual(['VC0', 'VC2']);
});
