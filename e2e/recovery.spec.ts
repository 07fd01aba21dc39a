import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from './support/fixture';
import { basicLinesRetired, connect, expectSound, expectWall, wholeRoom } from './support/rooms';
import type { Site } from './support/site';

const [ROOM, ANN] = ['boardroom', 'ann'];
const demo = { demo: true, height: 90 } as const;
const BLACK_HOLE_MS = 10_000;

const connections = (site: Site) => site.page.evaluate(() => window.triptychProbe.connections.length);

async function expectRooms(room: Site, ann: Site): Promise<void> {
  await expectWall(ann, wholeRoom(ROOM));
  await expectWall(room, [[], [`${ANN}:0`], []]);
}

test('a call outlives a cut WebSocket, and ten seconds without media', async ({
  openSite,
  openFragileSite,
}) => {
  const room = await openSite({ user: ROOM, room: 'triple', ...demo });
  const [ann, network] = await openFragileSite({ user: ANN, screens: 3, ...demo });
  await connect(ann, room);
  await basicLinesRetired(ann);
  await expectRooms(room, ann);

  await network.cutSignalling();
  await ann.waitFor('call', 'reconnecting');
  await expect(ann.page.getByText('Reconnecting to the server')).toBeVisible();
  await expectRooms(room, ann);
  await expectSound(ann);
  network.mendSignalling();
  await ann.waitFor('call', 'connected');

  network.carriesMedia = false;
  await Promise.all([pause(BLACK_HOLE_MS), expect(ann.page.getByText('were interrupted')).toBeVisible()]);
  expect(await ann.state('call')).toBe('reconnecting');
  network.carriesMedia = true;
  await Promise.all([ann.waitFor('call', 'connected'), room.waitFor('call', 'connected')]);
  await expectRooms(room, ann);
  await expectSound(ann);
  expect(await connections(ann)).toBe(1);

  // RFC 8839 §4.4.1.1.1: a restart has new credentials. Nothing trickles, so it needs its candidates too.
  for (const { wire } of [ann, room]) {
    const sent = wire.sip.filter(
      ({ direction, body }) => direction === 'sent' && body.includes('a=ice-ufrag'),
    );
    const [first, last] = [sent[0]?.body ?? '', sent.at(-1)?.body ?? ''];
    expect(first).not.toContain(/a=ice-ufrag:.*/.exec(last)?.[0]);
    for (const { body } of sent) expect(body).toContain('a=candidate:');
  }
  await room.hangUp();
  await ann.waitFor('call', 'idle');
});

test('a two-party call outlives a restart of the server', async ({ openSite, startServer }) => {
  const server = await startServer();
  const room = await openSite({ user: ROOM, room: 'triple', server, ...demo });
  const ann = await openSite({ user: ANN, screens: 3, server, ...demo });
  await connect(ann, room);
  await basicLinesRetired(ann);

  await server.close();
  await ann.waitFor('call', 'reconnecting');
  await expectRooms(room, ann);
  await startServer({ port: server.port });
  await Promise.all([ann.waitFor('call', 'connected'), room.waitFor('call', 'connected')]);

  // The dialog still works, through a server that has never seen it.
  await ann.press('Hold');
  await room.waitFor('call', 'held');
  await ann.press('Resume');
  await expectRooms(room, ann);
  await room.hangUp();
  await ann.waitFor('call', 'idle');
});

test('a conference comes back after a restart of the server, and is one press away after a reload', async ({
  openSite,
  startServer,
}) => {
  const server = await startServer();
  const room = await openSite({ user: ROOM, room: 'triple', server, ...demo });
  const ann = await openSite({ user: ANN, screens: 3, server, ...demo });
  const uri = await room.newConference();
  await ann.join(uri);
  await ann.layout('Gallery');
  await ann.press('Mute');
  await ann.share();
  const slides = async () => (await room.liveWall(2)).flat().filter(({ presentation }) => presentation);
  expect(await slides()).toHaveLength(1);

  await server.close();
  await ann.waitFor('call', 'reconnecting');
  await startServer({ port: server.port });
  await Promise.all([ann.waitFor('call', 'connected'), room.waitFor('call', 'connected')]);
  expect([await room.conference(), await ann.conference()]).toEqual([uri, uri]);
  expect(await slides()).toHaveLength(1);
  expect(await ann.sharing()).toBe('live');
  await expect(ann.button('Gallery')).toHaveAttribute('aria-pressed', 'true');
  await ann.stopSharing();
  await ann.layout('Speaker');
  await expectRooms(room, ann);
  await expectSound(ann);
  await expectSound(room, false);

  await ann.page.reload();
  await ann.press('Rejoin');
  expect(await ann.conference()).toBe(uri);
  await expectRooms(room, ann);
  await expect(ann.button('Unmute')).toBeVisible();
  await ann.hangUp();
  await expect(ann.button('Rejoin')).toBeHidden();
});
