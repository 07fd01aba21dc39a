import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { bodyOf, headerOf, pass, responseTo, summary, withBody } from '../sip/testing/network';
import { FakePeer } from './testing/fake-peer';
import { chooser, inCall, settle, type Site } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const PLAIN = ['audio', 'video'];
const plainCall = (options = {}) => inCall({ clue: false, ...options }, { clue: false });
const directions = (message: string) =>
  bodyOf(message)
    .match(/^a=(sendrecv|sendonly|recvonly|inactive)/gm)
    ?.map((row) => row.slice(2));
const both = (direction: string) => [direction, direction];

async function hold(site: Site, wanted = true) {
  site.call.wish({ hold: wanted });
  await settle();
}

/** An application server that plays an announcement in place of whoever holds. */
function announce(holder: Site) {
  const player = new FakePeer();
  player.slots = holder.peer.slots.map((slot) => ({ ...slot, direction: 'sendonly' }));
  player.feeds.set('0', { type: 'capture', kind: 'audio', captureId: 'announcement' });
  const { fingerprint } = player as unknown as { fingerprint: string };
  holder.line.outgoing = (text) =>
    withBody(text, (sdp) =>
      sdp.includes('sendonly') ? sdp.replace(/sha-256 .*/, `sha-256 ${fingerprint}`) : sdp,
    );
}

describe.each([
  ['INVITE', false],
  ['UPDATE', true],
])('hold and resume by %s', (method, prefersUpdate) => {
  test('A.1.1 HOLD communication without announcement, and A.2.1 RESUME communication without announcement', async () => {
    const { alice, bob } = await plainCall({ prefersUpdate });
    await hold(alice);
    expect(directions(alice.line.lastSent(method))).toEqual(both('sendonly'));
    expect(directions(bob.line.lastSent(`200 ${method}`))).toEqual(both('recvonly'));
    expect(headerOf(alice.line.lastSent(method), 'Contact')).toContain('+sip.clue');
    expect([alice.call.state.hold, bob.call.state.hold]).toEqual([
      { local: true, remote: false },
      { local: false, remote: true },
    ]);
    expect(alice.peer.feeds.size + bob.peer.feeds.size).toBe(0);

    await hold(alice, false);
    expect(directions(alice.line.lastSent(method))).toEqual(both('sendrecv'));
    expect([alice.gets(), bob.gets(), bob.call.state.hold.remote]).toEqual([PLAIN, PLAIN, false]);
  });

  test('A.1.2 HOLD communication with announcement, and A.2.2 RESUME communication with announcement', async () => {
    const { alice, bob } = await plainCall({ prefersUpdate });
    announce(alice);
    await hold(alice);
    expect([bob.gets()[0], bob.call.state.hold.remote]).toEqual(['announcement', true]);
    await hold(alice, false);
    expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
  });

  test('A.1.3 HOLD communication with modification of the SDP answer', async () => {
    const { alice, bob } = await plainCall({ prefersUpdate });
    bob.line.outgoing = (text) =>
      withBody(text, (sdp) => sdp.replace(/^a=mid:[01]/gm, 'b=AS:0\r\nb=RS:800\r\nb=RR:800\r\n$&'));
    await hold(alice);
    expect([alice.call.state.hold.local, alice.problems]).toEqual([true, []]);
    // The limit binds for as long as the answers state it.
    await hold(alice, false);
    expect(alice.peer.feeds.size).toBe(0);
    bob.line.outgoing = (text) => text;
    await hold(alice);
    await hold(alice, false);
    expect(bob.gets()).toEqual(PLAIN);
  });
});

test('a stream that only received becomes inactive, and comes back', async () => {
  const { alice } = await plainCall({ cameras: 0 });
  await hold(alice);
  expect(directions(alice.line.lastSent('INVITE'))).toEqual(['sendonly', 'inactive']);
  await hold(alice, false);
  expect(directions(alice.line.lastSent('INVITE'))).toEqual(['sendrecv', 'recvonly']);
});

test('a hold is seen from its directions alone, and a hold of one stream is no hold of the call', async () => {
  const { alice, bob } = await plainCall();
  const plain = (text: string) => text.replace(';+sip.rendering="no"', '');
  alice.line.outgoing = plain;
  await hold(alice);
  expect(bob.call.state.hold.remote).toBe(true);
  alice.line.outgoing = (text) => plain(text).replace('a=sendrecv', 'a=sendonly');
  await hold(alice, false);
  expect([bob.call.state.hold.remote, [...bob.peer.feeds.keys()]]).toEqual([false, ['1']]);
});

test('a CLUE call is held from both sides at once, and the selection survives with no CLUE message', async () => {
  const { alice, bob } = await inCall();
  alice.call.wish({ choose: chooser(3, ['SV-single']) });
  await settle();
  const [before, messages] = [[alice.gets(), bob.gets()], alice.clueSent.length + bob.clueSent.length];
  expect(bob.call.state.hold).toEqual({ local: false, remote: false });
  alice.call.wish({ hold: true });
  expect(alice.peer.feeds.size).toBe(0);
  await hold(bob);
  expect([alice.call.state.hold, bob.call.state.hold]).toEqual(Array(2).fill({ local: true, remote: true }));
  await hold(alice, false);
  expect([alice.call.state.hold, alice.peer.feeds.size, bob.peer.feeds.size]).toEqual([
    { local: false, remote: true },
    0,
    0,
  ]);
  await hold(bob, false);
  expect([alice.gets(), bob.gets()]).toEqual(before);
  expect(alice.clueSent.length + bob.clueSent.length).toBe(messages);
});

test('a site that sends nothing learns that it is held', async () => {
  const { alice, bob } = await inCall({}, { cameras: 0, microphone: false });
  await hold(alice);
  expect(bob.call.state.hold.remote).toBe(true);
});

test('fault 3: after a 488 the call is as it was, and claims no hold', async () => {
  const { alice, bob } = await plainCall();
  const claims = new Set<boolean>();
  alice.call.on('state', ({ hold }) => claims.add(hold.local));
  alice.line.outgoing = (text) =>
    summary(text) === 'INVITE' ? (alice.line.inject(responseTo(text, 488)), null) : text;
  await hold(alice);
  expect([claims.has(true), alice.problems]).toEqual([false, [{ type: 'hold-refused', status: 488 }]]);
  expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
  // Asked for again, it is tried again.
  alice.line.outgoing = (text) => text;
  await hold(alice);
  expect(alice.call.state.hold.local).toBe(true);
});

test('fault 12: where Allow lacks UPDATE, hold and refresh use re-INVITE', async () => {
  const { alice, bob } = await plainCall({ prefersUpdate: true });
  bob.line.outgoing = (text) => text.replace('UPDATE,', '');
  alice.call.hangUp();
  await pass();
  alice.dial('bob');
  await pass();
  bob.call.answer();
  await hold(alice);
  const invites = alice.line.story().filter((entry) => entry === 'INVITE').length;
  await pass(2_000_000);
  expect(alice.line.story()).not.toContain('UPDATE');
  expect(alice.line.story().filter((entry) => entry === 'INVITE')).toHaveLength(invites + 2);
  expect(bob.call.state).toMatchObject({ phase: { type: 'connected' }, hold: { remote: true } });
});
