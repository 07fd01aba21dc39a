import { expect, test } from './support/fixture';
import { basicLinesRetired, connect, expectSound, expectWall, wholeRoom } from './support/rooms';
import type { Site } from './support/site';

const triple = { room: 'triple', demo: true } as const;

/** Notes in `data-looks`, for each frame drawn, whether the middle screen is lit (#) or black (.). */
async function watchMiddleScreen({ page }: Site): Promise<void> {
  await page.evaluate(() => {
    const context = new OffscreenCanvas(8, 8).getContext('2d', { willReadFrequently: true })!;
    const lit = (element: HTMLVideoElement | HTMLCanvasElement) => {
      if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
      context.clearRect(0, 0, 8, 8);
      context.drawImage(element, 0, 0, 8, 8);
      return context.getImageData(0, 0, 8, 8).data.some((value, index) => index % 4 < 3 && value > 40);
    };
    const look = () => {
      const shown = document.querySelectorAll<HTMLVideoElement>(
        '[data-screen="1"] :is(video:not([data-self]), canvas)',
      );
      document.body.dataset.looks = `${document.body.dataset.looks ?? ''}${[...shown].some(lit) ? '#' : '.'}`;
      requestAnimationFrame(look);
    };
    look();
  });
}

test('two triple rooms see and hear each other, and a change of view needs no SIP', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', name: 'Zoë "Z" <山田> 🙂', ...triple });
  const bob = await openSite({ user: 'bob', ...triple });
  await alice.call('bob');
  await expect(bob.page.getByText('Zoë "Z" <山田> 🙂').first()).toBeVisible();
  await bob.answer();
  await basicLinesRetired(alice);
  await expectWall(alice, wholeRoom('bob'));
  await expectWall(bob, wholeRoom('alice'));
  await expectSound(alice);
  await expectSound(bob);
  expect((await alice.wall()).map(([picture]) => picture?.capture)).toEqual(['VC0', 'VC1', 'VC2']);

  const messages = alice.wire.sip.length;
  // The fourth video encoding is negotiated, but nothing is configured on it.
  const used = (await bob.wire.rtp()).filter(
    (s) => s.direction === 'sent' && s.kind === 'video' && s.packets > 0,
  );
  expect(used).toHaveLength(3);
  await alice.pickView(({ captures }) => captures.join() === 'VC1');
  await expectWall(alice, [[], ['bob:1'], []]);
  const sentVideo = async () =>
    (await bob.wire.rtp()).filter((s) => s.direction === 'sent' && s.kind === 'video');
  const before = await sentVideo();
  await expectSound(alice);
  const moving = (await sentVideo()).filter(
    (s) => s.packets > before.find(({ mid }) => mid === s.mid)!.packets,
  );
  expect(moving).toHaveLength(1);
  await alice.pickView(({ captures }) => captures.length === 3);
  await expectWall(alice, wholeRoom('bob'));
  expect(alice.wire.sip).toHaveLength(messages);

  await bob.press('Mute');
  await expectSound(alice, false);
  await bob.press('Unmute');
  await expectSound(alice);
  await alice.hangUp();
  await bob.waitFor('call', 'idle');
});

test('the wire carries the SIP, SDP and CLUE of TS 24.103', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', ...triple });
  const bob = await openSite({ user: 'bob', ...triple });
  await watchMiddleScreen(bob);
  await connect(alice, bob);
  await Promise.all([alice, bob].map(basicLinesRetired));

  await test.step('the wall is never black between the basic picture and the captures', async () => {
    await expectWall(bob, wholeRoom('alice'));
    expect(await bob.page.locator('body').getAttribute('data-looks')).toMatch(/^\.+#{10,}$/);
  });

  // Giving the basic lines port 0 has left the transport as it was.
  const transports = await alice.page.evaluate(async () => {
    const stats = [...(await window.triptychProbe.connections.at(-1)!.getStats()).values()];
    return stats.filter(({ type }) => type === 'transport').map(({ id }) => id);
  });
  expect(transports).toEqual(['T01']);

  const [first, second] = alice.wire.requests('sent', 'INVITE');
  expect(first!.bytes).toBeLessThanOrEqual(6000);
  expect(first!.body.match(/^m=\w+/gm)).toEqual(['m=audio', 'm=video', 'm=application']);
  expect(first!.body).toMatch(/^a=group:CLUE 2\r$/m);
  expect(first!.body).toMatch(/^a=dcmap:2 subprotocol="CLUE"/m);

  for (const offer of [second!, bob.wire.requests('sent', 'INVITE')[0]!]) {
    const group = /^a=group:CLUE (.*)\r$/m.exec(offer.body)![1]!.split(' ');
    const encodings = offer.body.split(/^m=/m).filter((section) => section.includes('a=label:'));
    expect(encodings).toHaveLength(7);
    for (const section of encodings) {
      expect(section).toContain('a=sendonly');
      expect(group).toContain(/a=mid:(\S+)/.exec(section)![1]);
    }
  }
  for (const frame of [...alice.wire.sip, ...bob.wire.sip]) {
    expect(frame.bytes).toBeLessThanOrEqual(15_000);
    expect(frame.status ?? 200).toBeLessThan(300);
    const tagged = frame.method === 'REGISTER' || (frame.method === 'INVITE' && frame.status !== 100);
    if (tagged) expect(frame.header('Contact')).toMatch(/>.*;\+sip\.clue/);
  }

  const sent = async (site: typeof alice) => (await site.wire.clue()).filter((m) => m.direction === 'sent');
  const rest = ['advertisement', 'ack', 'configure', 'configureResponse'];
  expect(new Set((await sent(bob)).map(({ kind }) => kind))).toEqual(new Set(['options', ...rest]));
  expect(new Set((await sent(alice)).map(({ kind }) => kind))).toEqual(new Set(['optionsResponse', ...rest]));
});

test('a triple room and a single site each get the view for their screens', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', ...triple });
  const bob = await openSite({ user: 'bob', demo: true });
  await connect(bob, alice);
  await basicLinesRetired(bob);
  await expectWall(alice, [[], ['bob:0'], []]);
  expect((await bob.liveWall(1))[0]![0]!.capture).toBe('VC-speaker');
  await bob.pickView(({ captures }) => captures.length === 3);
  await expectWall(bob, [['alice:0', 'alice:1', 'alice:2']]);
});

test('twenty calls in a row all reach the full wall', async ({ openSite }) => {
  test.setTimeout(180_000);
  const small = { ...triple, height: 90 };
  const sites = [await openSite({ user: 'alice', ...small }), await openSite({ user: 'bob', ...small })];
  for (const { page } of sites) await page.setViewportSize({ width: 480, height: 360 });
  for (let round = 0; round < 20; round++) {
    const [caller, callee] = round % 2 ? [sites[1]!, sites[0]!] : [sites[0]!, sites[1]!];
    await connect(caller, callee);
    await Promise.all([
      expectWall(caller, wholeRoom(callee.user)),
      expectWall(callee, wholeRoom(caller.user)),
    ]);
    await (round % 4 < 2 ? caller : callee).hangUp();
    await Promise.all(sites.map((site) => site.waitFor('call', 'idle')));
  }
});

test('a call is declined, cancelled, or finds nobody, and the page says which', async ({ openSite }) => {
  const alice = await openSite({ user: 'alice', demo: true });
  const bob = await openSite({ user: 'bob', demo: true });
  await alice.call('bob');
  await bob.waitFor('call', 'ringing');
  await expectSound(bob);
  await bob.decline();
  await expect(alice.page.getByText(/declined/i)).toBeVisible();
  await alice.call('bob');
  await bob.waitFor('call', 'ringing');
  await alice.hangUp();
  await bob.waitFor('call', 'idle');
  await alice.call('carol');
  await expect(alice.page.getByText(/carol is not online/i)).toBeVisible();
});

test('a newcomer is in a three-screen demo call after one press', async ({ openSite }) => {
  const newcomer = await openSite({ user: 'newcomer' });
  await newcomer.press('Open a demo room');
  await newcomer.waitFor('clue', 'active');
  const wall = await newcomer.liveWall(3);
  expect(wall.map(([picture]) => picture?.capture)).toEqual(['VC0', 'VC1', 'VC2']);
});
