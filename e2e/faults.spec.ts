import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { Page } from '@playwright/test';
import { expect, test } from './support/fixture';
import { basicLinesRetired, connect, expectSound, expectWall, wholeRoom } from './support/rooms';
import { Site } from './support/site';

const triple = { room: 'triple', demo: true } as const;

/** Puts a hop before the server. It may keep a message back, and returns whether it did. */
async function interpose(
  page: Page,
  hop: (text: string, pass: () => void, reply: (text: string) => void) => boolean,
) {
  await page.routeWebSocket(/\/sip$/, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((message) => {
      const pass = () => server.send(message);
      if (!hop(String(message), pass, (text) => socket.send(text))) pass();
    });
  });
}

const isReoffer = (text: string) => /^INVITE [^]*^To:.*;tag=/m.test(text);

test('fault 1: crossing re-offers resolve, and both rooms get their walls', async ({ context, server }) => {
  const held: (() => void)[] = [];
  let refusals = 0;
  const [alice, bob] = await Promise.all(
    ['alice', 'bob'].map(async (user) => {
      const page = await context.newPage();
      await interpose(page, (text, pass) => {
        if (text.startsWith('SIP/2.0 491')) refusals++;
        if (!isReoffer(text) || held.length === 2) return false;
        if (held.push(pass) === 2) for (const release of held) release();
        return true;
      });
      return Site.open(page, server.url, { user, ...triple });
    }),
  );
  await connect(alice!, bob!);
  await expectWall(alice!, wholeRoom('bob'));
  await expectWall(bob!, wholeRoom('alice'));
  expect(refusals).toBeGreaterThanOrEqual(2);
});

test('fault 7: the INVITE leaves within a second although STUN never replies', async ({
  startServer,
  openSite,
}) => {
  const silent = createSocket('udp4').bind(0, '127.0.0.1');
  await once(silent, 'listening');
  silent.unref();
  const server = await startServer({
    config: { iceServers: [{ urls: `stun:127.0.0.1:${silent.address().port}` }] },
  });
  const alice = await openSite({ user: 'alice', server, ...triple });
  const bob = await openSite({ user: 'bob', server, ...triple });
  // The page's clock stands still but for one second, so the load of the machine does not count.
  await alice.page.clock.install();
  await alice.page.clock.pauseAt(Date.now() + 60_000);
  await alice.call('bob');
  await expect
    .poll(() => alice.page.evaluate(() => window.triptychProbe.connections.at(-1)?.localDescription?.sdp))
    .toContain('typ host');
  await alice.page.clock.runFor(999);
  await bob.waitFor('call', 'ringing');
  await alice.page.clock.resume();
  await bob.answer();
  await expectWall(bob, wholeRoom('alice'));
  silent.close();
});

test('fault 17: a server that caps messages leaves the basic call up', async ({ context, server }) => {
  const [alice, bob] = await Promise.all(
    ['alice', 'bob'].map(async (user) => {
      const page = await context.newPage();
      await interpose(page, (text, _pass, reply) => {
        if (!isReoffer(text)) return false;
        const copied = text.split('\r\n').filter((row) => /^(Via|From|To|Call-ID|CSeq):/.test(row));
        reply(['SIP/2.0 513 Message Too Large', ...copied, 'Content-Length: 0', '', ''].join('\r\n'));
        return true;
      });
      return Site.open(page, server.url, { user, ...triple });
    }),
  );
  await connect(alice!, bob!);
  await expect(alice!.page.getByText(/too large|size/i)).toBeVisible();
  await expect(bob!.page.getByText(/too large|size/i)).toBeVisible();
  // The basic line carries whoever speaks.
  for (const site of [alice!, bob!])
    expect((await site.liveWall(1)).map((screen) => screen.length)).toEqual([0, 1, 0]);
  await expectSound(alice!);
});

test('fault 21: with camera and microphone denied, the person watches and listens', async ({
  context,
  server,
  openSite,
}) => {
  const page = await context.newPage();
  await page.addInitScript(() => {
    navigator.mediaDevices.getUserMedia = () =>
      Promise.reject(new DOMException('Permission denied', 'NotAllowedError'));
  });
  const viewer = await Site.open(page, server.url, { user: 'viewer', screens: 3 });
  const bob = await openSite({ user: 'bob', ...triple });
  await connect(viewer, bob);
  await basicLinesRetired(viewer);
  await expectWall(viewer, wholeRoom('bob'));
  await expectSound(viewer);
});

test('three real cameras reach three screens, and come back after being switched off', async ({
  openSite,
}) => {
  const alice = await openSite({ user: 'alice', room: 'triple' });
  const bob = await openSite({ user: 'bob', ...triple });
  await connect(alice, bob);
  await basicLinesRetired(alice);
  await bob.liveWall(3);
  await alice.press('Stop camera');
  await expect.poll(async () => (await bob.wall()).flat()).toEqual([]);
  await alice.press('Start camera');
  expect((await bob.liveWall(3)).map(([picture]) => picture?.capture)).toEqual(['VC0', 'VC1', 'VC2']);
});
