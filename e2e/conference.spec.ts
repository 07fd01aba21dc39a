import { expect, test } from './support/fixture';
import { nameColour, readPictures, type Rgb } from './support/pictures';
import { expectSound, expectWall, seen, SITE_MARK, siteOf, wholeRoom } from './support/rooms';
import type { Site } from './support/site';
import { activeLayers, heightAt } from './support/streams';

// These names give site colours that lie far apart.
const [ROOM, ANN, ALICE] = ['boardroom', 'ann', 'alice'];
const USERS = [ROOM, ANN, ALICE];
const demo = { demo: true, height: 90 } as const;
const colour: Rgb = [250, 250, 20];

const statuses = async (site: Site) =>
  (await site.roster()).map(({ uri, status }) => `${uri.slice(4, -10)} ${status}`).sort();
const invites = (site: Site) => site.wire.sip.filter(({ method }) => method === 'INVITE').length;
const hearsTone = (listener: { sound(): Promise<{ frequency: number }> }, hertz: number) =>
  expect.poll(async () => Math.round((await listener.sound()).frequency / 20) * 20).toBe(hertz);

/** The picture with the most room on a one-screen site. */
async function mainPicture(site: Site): Promise<string | undefined> {
  const [picture] = await readPictures(site.page.locator('video[data-capture^="speakers"]'), SITE_MARK);
  return nameColour(picture?.colour, { phone: colour }) ?? siteOf(picture?.colour, USERS);
}

test('TS 24.103 A.3.2, A.3.3 and A.4: a room creates a conference, invites a site, and the session is updated', async ({
  openSite,
}) => {
  const room = await openSite({ user: ROOM, room: 'triple', ...demo });
  const ann = await openSite({ user: ANN, screens: 3, ...demo });
  await room.newConference();
  await room.waitFor('clue', 'active');
  expect(
    room.wire
      .responses('received', 'INVITE')
      .find(({ status }) => status === 200)!
      .header('Contact'),
  ).toMatch(/;isfocus;\+sip\.clue/);
  await expectSound(room, false);

  await room.invite(ANN);
  await expect.poll(() => statuses(room)).toEqual([`${ANN} alerting`, `${ROOM} connected`]);
  await ann.answer();
  await expectWall(ann, wholeRoom(ROOM));
  await expectWall(room, [[], [`${ANN}:0`], []]);
  await expectSound(room);

  // Header extensions stand once, or a full conference's offers would pass a SIP server's 16 kB.
  for (const { body } of [
    room.wire.requests('received', 'INVITE').at(-1)!,
    room.wire.requests('sent', 'INVITE').at(-1)!,
  ])
    expect(body.slice(body.indexOf('\nm='))).not.toContain('a=extmap:');

  // Nobody hears themselves.
  await ann.press('Mute');
  await expectSound(room, false);
  await expectSound(ann);

  await room.press('Stop camera');
  await expect.poll(() => seen(ann, USERS)).toEqual([[], [], []]);
  await room.press('Start camera');
  await expectWall(ann, wholeRoom(ROOM));

  await room.remove(ANN);
  await ann.waitFor('call', 'idle');
  await expect.poll(() => seen(room, USERS)).toEqual([[], [], []]);
  const removal = () =>
    room.wire
      .requests('received', 'INVITE')
      .at(-1)!
      .body.split('m=')
      .filter((m) => /label:.*sendonly/s.test(m));
  await expect.poll(removal).toEqual([]);
});

test('four sites meet, and the picture follows the speaker with no SIP message', async ({
  openSite,
  openStock,
}) => {
  const room = await openSite({ user: ROOM, room: 'triple', call: 'meet-four', ...demo });
  const ann = await openSite({ user: ANN, call: 'meet-four', ...demo });
  const alice = await openSite({ user: ALICE, call: 'meet-four', ...demo });
  await room.join();
  for (const site of [ann, alice]) {
    await site.join();
    await site.press('Mute');
  }
  await expect.poll(() => mainPicture(ann)).toBe(ROOM);
  await expect.poll(async () => (await seen(room, USERS)).flat().sort()).toEqual([`${ALICE}:0`, `${ANN}:0`]);

  const tile = await ann.page.locator('video[data-capture^="speakers"]').elementHandle();
  const phone = await openStock({ user: 'phone', colour, frequency: 700 });
  await phone.call('sip:meet-four@localhost');
  await expect.poll(() => mainPicture(ann)).toBe('phone');
  await Promise.all([room, ann, alice].map((site) => hearsTone(site, 700)));
  await expect
    .poll(async () => siteOf((await readPictures(phone.page.locator('video'), SITE_MARK))[0]?.colour, USERS))
    .toBe(ROOM);
  await expectSound(phone);
  expect((await ann.roster()).map(({ status }) => status)).toEqual(Array(4).fill('connected'));
  await phone.hangUp();
  await expect.poll(() => mainPicture(ann)).toBe(ROOM);
  expect(await tile!.evaluate((video) => video.isConnected)).toBe(true);

  await expect.poll(async () => (await ann.wall()).flat().length).toBe(2);
  await expectSound(ann);
  // The line for the phone's voice is withdrawn a moment after it has left, and that is the last offer.
  const lastExchange = () => {
    const [offer] = ann.wire.requests('received', 'INVITE').slice(-1);
    return [
      offer!.body.match(/^a=label:audio/gm)?.length,
      ann.wire.sip.findLast(({ method }) => /INVITE|ACK/.test(method))!.method,
    ];
  };
  await expect.poll(lastExchange).toEqual([2, 'ACK']);
  const before = invites(ann);
  await room.press('Mute');
  await alice.press('Unmute');
  await expect.poll(() => mainPicture(ann)).toBe(ALICE);
  await expect
    .poll(async () => (await ann.roster()).filter(({ speaking }) => speaking).map(({ name }) => name))
    .toEqual([ALICE]);
  await expect.poll(async () => (await seen(room, USERS))[1]).toEqual([`${ALICE}:0`]);
  expect(await ann.tileNames()).toContain(ALICE);
  expect(invites(ann)).toBe(before);

  await room.endForAll();
  await Promise.all([ann, alice].map((site) => site.waitFor('call', 'idle')));
});

test('TS 183 005 A.1: a call with a SIP peer moves into a conference by Replaces, and the peer is not rung', async ({
  openSite,
  openStock,
}) => {
  const ann = await openSite({ user: ANN, screens: 3, ...demo });
  const gateway = await openStock({ user: 'gateway', colour, frequency: 700 });
  const room = await openSite({ user: ROOM, demo: true, height: 720 });
  await ann.call('gateway');
  await gateway.answer();
  await ann.addSomeone(ROOM);
  await room.answer();
  await expect
    .poll(() => statuses(ann))
    .toEqual([`${ANN} connected`, `${ROOM} connected`, 'gateway connected']);
  await expect.poll(() => mainPicture(room)).toBe('phone');
  await Promise.all([ann, room].map((site) => hearsTone(site, 700)));
  await expectSound(gateway);
  expect(
    gateway.wire.requests('received', 'INVITE').filter((invite) => invite.header('Replaces')),
  ).toHaveLength(1);
  expect(gateway.wire.requests('sent', 'BYE')).toHaveLength(1);

  // 720p arrives as 720p on a screen that has room for it. For a small one it is not even encoded.
  await ann.page.setViewportSize({ width: 2400, height: 720 });
  await expect.poll(() => heightAt(ann)).toBe(720);
  await ann.page.setViewportSize({ width: 900, height: 720 });
  await expect.poll(() => heightAt(ann)).toBe(180);
  await expect.poll(() => activeLayers(room)).toEqual(['0']);

  // A site that the focus called can present, long after its basic lines have gone.
  await room.share();
  await expect
    .poll(async () => (await ann.wall()).flat().some((p) => p.presentation && p.frames > 1))
    .toBe(true);
  // That took an offer, which has not started the camera's other layers again.
  await expect.poll(() => activeLayers(room)).toEqual(['0', '0', '1']);
});

test('two sites compete for the floor, and only its holder is seen', async ({ openSite, context }) => {
  // Each site shares a screen of its own colour.
  await context.addInitScript(() => {
    if (!navigator.mediaDevices) return;
    navigator.mediaDevices.getDisplayMedia = async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 160, height: 90 });
      const brush = canvas.getContext('2d')!;
      brush.fillStyle = location.search.includes('user=ann') ? 'rgb(220 30 30)' : 'rgb(30 30 220)';
      setInterval(() => brush.fillRect(0, 0, 160, 90), 100);
      return canvas.captureStream();
    };
  });
  const sites = [];
  for (const user of USERS) {
    sites.push(await openSite({ user, call: 'meet-floor', ...demo }));
    await sites.at(-1)!.join();
  }
  const [host, ann, alice] = sites as [Site, Site, Site];
  const slides = async (site: Site) =>
    (await site.wall())
      .flat()
      .filter((p) => p.presentation)
      .map((p) => nameColour(p.colour, { ann: [220, 30, 30], alice: [30, 30, 220] }));

  await ann.share();
  await expect.poll(() => slides(host)).toEqual(['ann']);
  await alice.share();
  await expect.poll(() => alice.sharing()).toBe('waiting');
  await expect.poll(() => slides(alice)).toEqual(['ann']);
  await host.revokeFloor(ANN);
  await expect.poll(() => slides(host)).toEqual(['alice']);
  expect(await ann.sharing()).toBe('off');
  await ann.share();
  await alice.page.close();
  await expect.poll(() => slides(host)).toEqual(['ann']);
});
