import { gzipSync } from 'node:zlib';
import { expect, test } from './support/fixture';

test('the JavaScript before the first call is at most 220 kB gzipped', async ({ page }) => {
  const scripts: Promise<Buffer>[] = [];
  page.on('response', (response) => {
    if (new URL(response.url()).pathname.endsWith('.js')) scripts.push(response.body());
  });
  await page.goto('/?user=alice&call=bob');
  await expect(page.locator('body')).toHaveAttribute('data-registration', 'registered');
  await expect
    .poll(() =>
      page
        .locator('video')
        .first()
        .evaluate((video: HTMLVideoElement) => video.videoWidth),
    )
    .toBeGreaterThan(0);
  const bytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
  console.log(`${bytes} bytes of JavaScript, gzipped`);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(220_000);
});
