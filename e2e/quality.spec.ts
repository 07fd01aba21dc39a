import { expect, test } from './support/fixture';
import type { Site } from './support/site';
import { addBusyCamera, countReception, heightAt } from './support/streams';

const expectTone = (site: Site) =>
  expect.poll(async () => Math.round((await site.sound()).frequency / 20) * 20).toBe(700);

/** What each site receives while the first gets that many packets of sound, which come fifty a second. */
async function receivedDuring(packets: number, sites: Site[]) {
  const counts = await Promise.all(sites.map(countReception));
  await expect
    .poll(async () => (await counts[0]!()).soundPackets, { intervals: [500] })
    .toBeGreaterThan(packets);
  return Promise.all(counts.map((count) => count()));
}

test('a capped or lossy receiver keeps its sound, its picture adapts and recovers, and the others are unaffected', async ({
  context,
  openSite,
  openFragileSite,
}) => {
  await addBusyCamera(context);
  const options = { call: 'meet-load', demo: true, height: 90 };
  const speaker = await openSite({ user: 'busy', call: 'meet-load', height: 270 });
  const [slow, network] = await openFragileSite({ user: 'slow', ...options });
  const fast = await openSite({ user: 'fast', ...options });
  await speaker.join();
  for (const site of [slow, fast]) {
    await site.press('Mute');
    await site.press('Stop camera');
    await site.join();
    await expect.poll(() => heightAt(site)).toBe(270);
  }
  await expect.poll(async () => (await receivedDuring(50, [slow]))[0]!.bitrate).toBeGreaterThan(1_300_000);

  await test.step('1 Mbit/s', async () => {
    network.cap = 1_000_000;
    await expect.poll(() => heightAt(slow), { intervals: [100] }).toBeLessThan(270);
    await slow.liveWall(1);
    const [capped, other] = await receivedDuring(200, [slow, fast]);
    expect(capped!.soundLost).toBeLessThanOrEqual(0);
    expect(capped!.frames).toBeGreaterThan(0.8 * other!.frames);
    expect(other).toMatchObject({ soundLost: 0, repairs: 0 });
    expect(await heightAt(fast)).toBe(270);
    await expectTone(slow);
  });

  await test.step('the cap is lifted', async () => {
    network.cap = Infinity;
    await expect.poll(() => heightAt(slow), { intervals: [100] }).toBe(270);
  });

  await test.step('5% loss', async () => {
    network.loss = 0.05;
    await expect(slow.page.locator('[data-quality]')).not.toHaveAttribute('data-quality', 'good');
    const [lossy, other] = await receivedDuring(250, [slow, fast]);
    expect(lossy!.repairs).toBeGreaterThan(0);
    expect(lossy!.soundLost).toBeLessThan(0.02);
    expect(lossy!.frames).toBeGreaterThan(0.8 * other!.frames);
    expect(other).toMatchObject({ soundLost: 0, repairs: 0 });
    expect(await heightAt(fast)).toBe(270);
    await expectTone(slow);
  });
});
