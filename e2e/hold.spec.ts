import { expect, test } from './support/fixture';
import { nameColour, type Rgb } from './support/pictures';
import { basicLinesRetired, connect, expectSound, expectWall, seen, wholeRoom } from './support/rooms';
import type { Site } from './support/site';
import { measureSound } from './support/sound';

// These names give site colours that lie far apart.
const [ROOM, ANN, ALICE] = ['boardroom', 'ann', 'alice'];
const demo = { demo: true, height: 90 } as const;

/** The packets that a site sends while the other listens for a moment. */
async function packetsSent(site: Site, listener: { sound(): Promise<unknown> }): Promise<number> {
  const total = async () =>
    (await site.wire.rtp()).reduce(
      (sum, { direction, packets }) => sum + (direction === 'sent' ? packets : 0),
      0,
    );
  const before = await total();
  await listener.sound();
  return (await total()) - before;
}

test('a CLUE call is held from both sides, keeps its view and mute, and goes without CLUE and back', async ({
  openSite,
}) => {
  const room = await openSite({ user: ROOM, room: 'triple', ...demo });
  const ann = await openSite({ user: ANN, ...demo });
  await connect(ann, room);
  await basicLinesRetired(ann);
  await ann.pickView(({ captures }) => captures.length === 3);
  await ann.page.keyboard.press('Escape');
  const picked = [wholeRoom(ROOM).flat()];
  await expectWall(ann, picked);
  await ann.press('Mute');

  // Without `exact`, as in people's own tests.
  await ann.page.getByRole('button', { name: 'Hold' }).click();
  await Promise.all([ann.waitFor('call', 'held'), room.waitFor('call', 'held')]);
  await expect(room.page.getByText('has put you on hold')).toBeVisible();
  expect((await room.wall()).flat()).toEqual([]);
  await expectSound(ann, false);
  expect(await packetsSent(ann, room)).toBe(0);

  await room.press('Hold');
  await expect(ann.page.getByText('You are both on hold')).toBeVisible();
  await ann.press('Resume');
  await expect(ann.page.getByText('has put you on hold')).toBeVisible();
  expect(await packetsSent(room, ann)).toBe(0);
  await room.press('Resume');
  await ann.waitFor('call', 'connected');
  await expectWall(ann, picked);
  await expectWall(room, [[], [`${ANN}:0`], []]);
  await expectSound(ann);
  await expectSound(room, false);
  await ann.press('Unmute');
  await expectSound(room);

  await ann.more('Use one picture only');
  await Promise.all([ann.waitFor('clue', 'off'), room.waitFor('clue', 'off')]);
  await expectWall(ann, [[`${ROOM}:1`]]);
  await expectSound(ann);
  await ann.more('Use all cameras and screens');
  await ann.waitFor('clue', 'active');
  await expectWall(ann, picked);
  await expectWall(room, [[], [`${ANN}:0`], []]);
});

test('a stock JsSIP page holds and is held, and gets DTMF', async ({ openSite, openStock }) => {
  const colour: Rgb = [200, 0, 200];
  const ann = await openSite({ user: ANN, ...demo });
  const phone = await openStock({ user: 'phone', colour });
  const expectBothWays = async () => {
    await ann.waitFor('call', 'connected');
    await expect
      .poll(async () => nameColour((await ann.liveWall(1))[0]?.[0]?.colour, { colour }))
      .toBe('colour');
    const frames = (await phone.picture())?.frames ?? 0;
    await expect.poll(async () => (await phone.picture())?.frames).toBeGreaterThan(frames + 2);
    await Promise.all([expectSound(ann), expectSound(phone)]);
  };
  await ann.call('phone');
  await phone.answer();
  await expectBothWays();

  await ann.press('Hold');
  await Promise.all([ann.waitFor('call', 'held'), phone.waitFor('held')]);
  await expectSound(phone, false);
  expect(await packetsSent(ann, phone)).toBe(0);
  await ann.press('Resume');
  await expectBothWays();

  await phone.hold();
  await ann.waitFor('call', 'held');
  await phone.resume();
  await expectBothWays();

  // A browser plays the RFC 4733 events that it receives. The key 1 is 697 Hz and 1209 Hz.
  await ann.press('Mute');
  await expectSound(phone, false);
  await ann.more('Keypad');
  let pressed = false;
  const pressing = (async () => {
    for (let i = 0; i < 3; i++) await ann.press('1');
    pressed = true;
  })();
  // Presses take their own time, so the listening lasts until after the last.
  const heard = [];
  while (!pressed) heard.push(await measureSound(phone.page));
  heard.push(await pressing.then(() => measureSound(phone.page)));
  const { frequency } = heard.reduce((loudest, each) => (each.level > loudest.level ? each : loudest));
  expect(Math.min(Math.abs(frequency - 697), Math.abs(frequency - 1209))).toBeLessThan(15);
});

test('a waiting call is answered, swapped and merged, and the conference is held', async ({ openSite }) => {
  const ann = await openSite({ user: ANN, ...demo });
  const room = await openSite({ user: ROOM, ...demo });
  const alice = await openSite({ user: ALICE, ...demo });
  await connect(room, ann);
  await alice.call(ANN);
  await ann.press('Decline');
  await alice.waitFor('call', 'idle');
  await expectWall(ann, [[`${ROOM}:0`]]);

  await connect(alice, ann);
  await room.waitFor('call', 'held');
  await expectWall(ann, [[`${ALICE}:0`]]);
  await ann.press('Swap');
  await alice.waitFor('call', 'held');
  await expectWall(ann, [[`${ROOM}:0`]]);
  await expectWall(room, [[`${ANN}:0`]]);

  await ann.press('Merge');
  const uri = await ann.conference();
  expect([await room.conference(), await alice.conference()]).toEqual([uri, uri]);
  await alice.layout('Gallery');
  const gallery = async () => (await seen(alice, [ROOM, ANN, ALICE])).flat().sort();
  await expect.poll(gallery).toEqual([`${ANN}:0`, `${ROOM}:0`]);
  await alice.liveWall(2);

  await alice.press('Hold');
  await alice.waitFor('call', 'held');
  await expect
    .poll(async () => (await ann.roster()).find(({ name }) => name === ALICE)?.status)
    .toBe('on-hold');
  expect(await packetsSent(alice, ann)).toBe(0);
  await alice.press('Resume');
  await expect.poll(gallery).toEqual([`${ANN}:0`, `${ROOM}:0`]);
  await alice.liveWall(2);
  await expectSound(alice);
});
