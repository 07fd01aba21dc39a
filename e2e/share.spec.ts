import { expect, test } from './support/fixture';
import { nameColour } from './support/pictures';
import { connect, expectWall } from './support/rooms';

test('a shared screen takes the main area, until the browser stops it', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', demo: true });
  const bob = await openSite({ user: 'bob', demo: true });
  // A screen of a known colour, whose sharing the test can end as the browser's own button does.
  await alice.page.evaluate(() => {
    navigator.mediaDevices.getDisplayMedia = () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 320, height: 180 });
      const context = Object.assign(canvas.getContext('2d')!, { fillStyle: 'rgb(250 0 250)' });
      setInterval(() => context.fillRect(0, 0, 320, 180), 100);
      const stream = canvas.captureStream();
      addEventListener('browser-stop', () => stream.getVideoTracks()[0]?.dispatchEvent(new Event('ended')));
      return Promise.resolve(stream);
    };
  });
  await connect(alice, bob);
  await expectWall(bob, [['alice:0']]);
  const camera = await bob.page.locator('video[data-capture="VC0"]').elementHandle();

  await alice.share();
  const slides = async () => (await bob.wall()).flat().filter(({ presentation }) => presentation);
  await expect
    .poll(async () => (await slides()).map(({ colour }) => nameColour(colour, { magenta: [250, 0, 250] })))
    .toEqual(['magenta']);
  await bob.liveWall(2);
  const [main, small] = [
    await bob.page.locator('video[data-presentation]').boundingBox(),
    await camera?.boundingBox(),
  ];
  expect(main!.height).toBeGreaterThan(3 * small!.height);

  await alice.page.evaluate(() => dispatchEvent(new Event('browser-stop')));
  await expect(alice.button('Share screen')).toBeVisible();
  await expectWall(bob, [['alice:0']]);
  expect(await camera?.evaluate((video) => video.isConnected), 'the camera kept its element').toBe(true);
});
