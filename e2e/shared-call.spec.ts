import { expect, test } from './support/fixture';
import { nameColour, readPictures, type Rgb } from './support/pictures';
import { connect, expectSound, expectWall, SITE_MARK, siteOf } from './support/rooms';
import type { Site } from './support/site';

async function sendVideo(laptop: Site, display: Site): Promise<void> {
  await laptop.sendVideoTo(display.user);
  await display.answer();
}

test('video goes to a display, is taken back and is released, in one call', async ({ openSite }) => {
  const laptop = await openSite({ user: 'alice', demo: true });
  const far = await openSite({ user: 'bob', demo: true });
  const display = await openSite({ user: 'carol', demo: true });
  await connect(laptop, far);
  await expectWall(far, [['alice:0']]);

  await sendVideo(laptop, display);
  await expectWall(far, [['carol:0']]);
  await expectWall(display, [['bob:0']]);
  await expectSound(laptop);
  await expectSound(far);
  await expectSound(display, false);

  await laptop.press('Take video back');
  await display.waitFor('call', 'idle');
  await laptop.waitFor('clue', 'active');
  await expectWall(far, [['alice:0']]);
  await expectWall(laptop, [['bob:0']]);

  await sendVideo(laptop, display);
  await expectWall(far, [['carol:0']]);
  await far.press('Hold');
  await display.waitFor('call', 'held');
  await far.press('Resume');
  await expectWall(far, [['carol:0']]);
  await expectWall(display, [['bob:0']]);

  await laptop.press("Stop display's video");
  await display.waitFor('call', 'idle');
  await expectWall(far, [[]]);
  await expectSound(laptop);
  await expectSound(far);
  const invites = far.wire.sip.filter(({ method }) => method === 'INVITE');
  expect(new Set(invites.map((invite) => invite.header('Call-ID'))).size).toBe(1);
});

test('a stock JsSIP page sees the display, through holds from both ends', async ({ openSite, openStock }) => {
  const colour: Rgb = [200, 0, 200];
  const laptop = await openSite({ user: 'alice', demo: true });
  const display = await openSite({ user: 'carol', demo: true });
  const phone = await openStock({ user: 'phone', colour });
  const expectVideoWith = async (site: Site) => {
    const picture = async () => (await readPictures(phone.page.locator('video'), SITE_MARK))[0];
    await site.liveWall(1);
    await expect
      .poll(async () => nameColour((await site.wall()).flat()[0]?.colour, { colour }))
      .toBe('colour');
    await expect.poll(async () => siteOf((await picture())?.colour, ['alice', 'carol'])).toBe(site.user);
    const { frames } = (await picture())!;
    await expect.poll(async () => (await picture())?.frames).toBeGreaterThan(frames + 2);
  };
  await phone.call('sip:alice@localhost');
  await laptop.answer();
  await sendVideo(laptop, display);
  await expectVideoWith(display);

  const acks = () =>
    phone.wire.sip.filter(({ method, direction }) => method === 'ACK' && direction === 'received');
  const before = acks().length;
  await phone.hold();
  // JsSIP cannot survive crossing offers, so the re-INVITE that reconnects the display has to be over.
  await expect.poll(() => acks().length).toBe(before + 1);
  await display.waitFor('call', 'held');
  await phone.resume();
  await expectVideoWith(display);
  await laptop.press('Hold');
  await display.waitFor('call', 'held');
  await laptop.press('Resume');
  await expectVideoWith(display);

  await laptop.press('Take video back');
  await expectVideoWith(laptop);
  await expectSound(phone);
});
