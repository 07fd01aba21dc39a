import { basicLinesRetired, connect, expectSound, expectWall, wholeRoom } from '../e2e/support/rooms';
import type { Site } from '../e2e/support/site';
import { DOMAIN } from './support/core';
import { ADDRESS } from './support/daemon';
import { expect, test } from './support/fixture';

/** Kamailio's `tcp_rd_buf_size`, which the shipped configuration leaves alone. */
const STOCK_BUFFER = 16_384;

const seesSlides = (site: Site) =>
  expect.poll(async () => (await site.wall()).flat().some((p) => p.presentation && p.frames > 1)).toBe(true);

function expectToFit(...sites: Site[]): void {
  const frames = sites.flatMap(({ wire }) => wire.sip);
  const largest = Math.max(...frames.map(({ bytes }) => bytes));
  console.log(`The largest SIP message had ${largest} bytes.`);
  expect(largest).toBeLessThan(STOCK_BUFFER);
}

test('two triple rooms call, hold and present through Kamailio, within its stock buffer', async ({
  signIn,
}) => {
  const room = await signIn({ user: 'boardroom', room: 'triple' });
  const ann = await signIn({ user: 'ann', room: 'triple' });
  await connect(room, ann);
  await Promise.all([expectWall(ann, wholeRoom('boardroom')), expectWall(room, wholeRoom('ann'))]);
  await basicLinesRetired(room);
  expect(ann.wire.requests('received', 'INVITE')[0]?.header('P-Asserted-Identity')).toBe(
    `<sip:boardroom@${DOMAIN}>`,
  );

  await ann.press('Hold');
  await room.waitFor('call', 'held');
  await expectSound(ann, false);
  await ann.press('Resume');
  await room.waitFor('call', 'connected');
  await Promise.all([expectSound(ann), expectWall(room, wholeRoom('ann'))]);

  await room.share();
  await seesSlides(ann);
  await ann.share();
  await seesSlides(room);
  await ann.hangUp();
  await room.waitFor('call', 'idle');
  expectToFit(room, ann);
});

test('a conference with an invitation outlives its focus, whether that is killed or shut down', async ({
  signIn,
  core: { focuses },
}) => {
  const room = await signIn({ user: 'boardroom', room: 'triple' });
  const ann = await signIn({ user: 'ann', screens: 3 });
  const meetOn = async (host: (typeof focuses)[number]) => {
    await expect
      .poll(() => Promise.all(focuses.map((focus) => focus.participants())), { timeout: 30_000 })
      .toEqual(focuses.map((focus) => (focus === host ? 2 : 0)));
    await Promise.all([expectWall(ann, wholeRoom('boardroom')), expectWall(room, [[], ['ann:0'], []])]);
    await expect
      .poll(async () => (await ann.roster()).map(({ uri, status }) => `${uri} ${status}`).sort())
      .toEqual([`sip:ann@${DOMAIN} connected`, `sip:boardroom@${DOMAIN} connected`]);
  };

  const uri = await room.newConference();
  await room.invite('ann');
  await ann.answer();
  const [first, second] = (await focuses[0].participants()) > 0 ? focuses : [focuses[1], focuses[0]];
  await meetOn(first);
  const offer = ann.wire.requests('received', 'INVITE')[0]?.body ?? '';
  const [, address, port] = /^a=candidate:\S+ 1 udp \d+ (\S+) (\d+)/m.exec(offer) ?? [];
  expect(offer.match(/^a=candidate/gm)).toHaveLength(1);
  expect(address).toBe(ADDRESS);
  expect(Number(port)).toBeGreaterThanOrEqual(first.portRange[0]);
  expect(Number(port)).toBeLessThanOrEqual(first.portRange[1]);

  await first.daemon.stop('SIGKILL');
  await meetOn(second);
  expect(await ann.conference()).toBe(uri);

  await first.start();
  expect(await second.daemon.stop()).toBe(0);
  await meetOn(first);
  expect(ann.wire.requests('received', 'BYE').at(-1)?.header('Reason')).toContain('cause=503');

  await room.share();
  await seesSlides(ann);
  await expectSound(room);
  expectToFit(room, ann);
});
