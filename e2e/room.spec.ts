import type { Page } from '@playwright/test';
import { expect, test } from './support/fixture';
import type { Region } from './support/pictures';
import { CAMERA_MARK, cameraOf, connect, expectWall } from './support/rooms';
import { Site } from './support/site';

/** The camera whose colour band lies in a tile of the only picture. */
async function cameraIn(site: Site, { x, y, width, height }: Region): Promise<string | undefined> {
  const mark = CAMERA_MARK;
  const region = {
    x: x + mark.x * width,
    y: y + mark.y * height,
    width: mark.width * width,
    height: 0.02 * height,
  };
  return cameraOf((await site.wall(region)).flat()[0]?.colour);
}

const FULL = { x: 0, y: 0, width: 1, height: 1 };
const inset = (x: number) => ({ x, y: 0.64, width: 0.25, height: 0.25 });
const third = (index: number) => ({ x: index / 3, y: 0, width: 1 / 3, height: 1 });
const compositors = (page: Page) => page.workers().filter((worker) => worker.url().includes('compositor'));
const OFTEN = { intervals: [100] };

test('the speaker is switched, composed with insets, and the room joined', async ({ openSite }) => {
  const room = await openSite({ user: 'room', room: 'triple', demo: true, screens: 1 });
  const viewer = await openSite({ user: 'viewer', demo: true });
  await connect(viewer, room);
  await expect.poll(async () => (await viewer.wall()).flat()[0]?.capture).toBe('VC-speaker');
  const shown = new Set<string | undefined>();
  await expect
    .poll(async () => [...shown.add(await cameraIn(viewer, FULL))], OFTEN)
    .toEqual(expect.arrayContaining(['0', '2']));
  expect(compositors(room.page)).toHaveLength(0);

  const tiles = (regions: Region[]) => async () =>
    (await Promise.all(regions.map((region) => cameraIn(viewer, region)))).join('');
  await viewer.pickView('SV-insets');
  await expect.poll(tiles([FULL, inset(0.02), inset(0.73)]), OFTEN).toMatch(/^(012|102|201)$/);
  await viewer.pickView('SV-all');
  await expect.poll(tiles([0, 1, 2].map(third)), OFTEN).toBe('012');
  expect(compositors(room.page)).toHaveLength(1);
  await viewer.pickView('SV-single');
  await expectWall(viewer, [['room:1']]);
  await expect.poll(() => compositors(room.page)).toHaveLength(0);
});

/** Lets a test pull out the first camera, as the browser reports it. */
function unpluggable(): void {
  const { mediaDevices: media } = navigator;
  const [list, open] = [media.enumerateDevices.bind(media), media.getUserMedia.bind(media)];
  const tracks: MediaStreamTrack[] = [];
  let gone = false;
  media.enumerateDevices = async () =>
    (await list()).filter(({ label }) => !gone || label !== 'fake_device_0');
  media.getUserMedia = async (constraints) => {
    const stream = await open(constraints);
    tracks.push(...stream.getTracks().filter(({ label }) => label === 'fake_device_0'));
    return stream;
  };
  addEventListener('plug', () => {
    gone = !gone;
    tracks.splice(0).forEach((track) => track.stop());
    media.dispatchEvent(new Event('devicechange'));
  });
}

test('fault 20: an unplugged camera leaves the others in their places, and comes back', async ({
  context,
  server,
  openSite,
}) => {
  const page = await context.newPage();
  await page.addInitScript(unpluggable);
  const room = await Site.open(page, server.url, { user: 'room', room: 'triple' });
  const viewer = await openSite({ user: 'viewer', demo: true, screens: 3 });
  const expectCaptures = async (ids: string[]) => {
    await expect.poll(async () => (await viewer.wall()).flat().map(({ capture }) => capture)).toEqual(ids);
    await viewer.liveWall(ids.length);
  };
  const plug = () => page.evaluate(() => dispatchEvent(new Event('plug')));
  await connect(viewer, room);
  await expectCaptures(['VC0', 'VC1', 'VC2']);
  await plug();
  await expectCaptures(['VC1', 'VC2']);
  await plug();
  await expectCaptures(['VC0', 'VC1', 'VC2']);

  // Chromium's second test camera is grey, and the others are green.
  const greens = async () => (await viewer.wall()).flat().map(({ colour: [red, green] }) => green > red + 40);
  await expect.poll(greens).toEqual([true, false, true]);
  await room.press('Devices');
  await page.getByLabel('Left camera').selectOption({ label: 'fake_device_1' });
  await expect.poll(greens).toEqual([false, true, true]);
});

test('fault 20: a camera that another program holds leaves the others working', async ({
  context,
  server,
  openSite,
}) => {
  const page = await context.newPage();
  await page.addInitScript(() => {
    const { mediaDevices: media } = navigator;
    const open = media.getUserMedia.bind(media);
    media.getUserMedia = async (constraints) => {
      const stream = await open(constraints);
      if (!stream.getTracks().some(({ label }) => label === 'fake_device_1')) return stream;
      stream.getTracks().forEach((track) => track.stop());
      throw new DOMException('Could not start video source', 'NotReadableError');
    };
  });
  const room = await Site.open(page, server.url, { user: 'room', room: 'triple' });
  await expect(page.getByText('Using 2 of 3 cameras. Close the app')).toBeVisible();
  const viewer = await openSite({ user: 'viewer', demo: true, height: 90, screens: 3 });
  await connect(viewer, room);
  await viewer.liveWall(2);
});

test('a room is set up, survives a bad file and a reload, and is advertised in millimetres', async ({
  openSite,
}) => {
  const room = await openSite({ user: 'room' });
  const { page } = room;
  await room.press('Set up this room');
  await page.getByLabel('Room name').fill('Boardroom');
  for (const what of ['camera', 'camera', 'microphone', 'person']) await room.press(`Add ${what}`);
  await page.getByLabel('Name', { exact: true }).fill('Zoë <Z>');
  await room.press('Save room');
  await expect(page.getByText('The room is saved.')).toBeVisible();
  const buffer = Buffer.from('{"version":1,"width":"wide"}');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'bad.json', mimeType: 'application/json', buffer });
  await expect(page.getByText(/bad.json was not imported: width must be a number/)).toBeVisible();

  await page.reload();
  await room.waitFor('registration', 'registered');
  await expect(page.locator('video[data-self]')).toHaveCount(3);
  const viewer = await openSite({ user: 'viewer', demo: true, screens: 3 });
  await connect(viewer, room);
  await viewer.liveWall(3);
  const sent = JSON.stringify(
    (await room.wire.clue()).findLast((m) => m.direction === 'sent' && m.kind === 'advertisement'),
  );
  expect(sent).toMatch(/scale=\\"mm/);
  expect(sent).toContain('Zoë &lt;Z');
  expect(sent).toContain('cardioid');
});

test('without frame streams, the page composes the picture itself', async ({ context, openSite }) => {
  await context.addInitScript(() => Reflect.deleteProperty(window, 'MediaStreamTrackGenerator'));
  const room = await openSite({ user: 'room', room: 'triple', demo: true, screens: 1 });
  const viewer = await openSite({ user: 'viewer', demo: true });
  await connect(viewer, room);
  await viewer.liveWall(1);
  await viewer.pickView('SV-all');
  const cameras = () => Promise.all([0, 1, 2].map((index) => cameraIn(viewer, third(index))));
  await expect.poll(cameras, OFTEN).toEqual(['0', '1', '2']);
  expect(compositors(room.page)).toHaveLength(0);
});
