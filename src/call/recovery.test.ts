import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { callUp, openWorld, type Person, uri } from '../../server/focus/testing/world';
import { bodyOf, headerOf, Network, pass, summary } from '../sip/testing/network';
import type { FakePeer } from './testing/fake-peer';
import { inCall, offering, settle, type Site, twoSites } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const phaseOf = ({ call }: Site) => call.state.phase;
const peerOf = ({ phone }: Person) => phone.call!.peer as FakePeer;

function breakLink(...peers: FakePeer[]) {
  for (const peer of peers) {
    peer.blackHole = true;
    peer.emit('link', 'interrupted');
  }
}

describe('the socket', () => {
  test('fault 9: one that has died and looks open is noticed within seconds, and everything comes back', async () => {
    const { alice, bob } = await inCall();
    const wall = alice.gets();
    alice.line.silent = true;
    await pass(7000);
    expect([alice.call.state.trouble, alice.gets()]).toEqual(['signalling', wall]);
    await pass(10_000);
    alice.line.silent = false;
    await pass(1500);
    expect([alice.agent.registration.type, alice.call.state.trouble, alice.line.story().at(-1)]).toEqual([
      'registered',
      null,
      'UPDATE',
    ]);
    bob.call.hangUp();
    await pass();
    expect(phaseOf(alice).type).toBe('ended');
  });

  test('a server that answers no ping is asked by OPTIONS, and kept', async () => {
    const { agent, line } = await new Network().agent('alice');
    const changes = vi.fn();
    agent.on('registration', changes);
    line.answersPings = false;
    await pass(60_000);
    expect([changes.mock.calls, line.story()[0]]).toEqual([[], 'OPTIONS']);
  });

  test('fault 19: on waking, the agent registers at once, even in the middle of a back-off', async () => {
    const { agent, line } = await new Network().agent('alice');
    line.down = true;
    line.cut();
    await pass(120_000);
    line.down = false;
    agent.wake();
    await pass(50);
    expect(agent.registration.type).toBe('registered');
  });

  test.each(['alice', 'bob'] as const)(
    "fault 10: %s's closes between 180 and 200, and no call is left",
    async (name) => {
      const sites = await twoSites();
      sites.alice.dial('bob');
      await pass();
      sites[name].line.cut();
      await pass();
      expect([phaseOf(sites.alice).type, phaseOf(sites.bob).type]).toEqual(['ended', 'ended']);
    },
  );

  test('fault 10: a BYE that was sent while ours was closed is learnt of on return', async () => {
    const { alice, bob } = await inCall();
    alice.line.down = true;
    alice.line.cut();
    bob.call.hangUp();
    await pass(5000);
    alice.line.down = false;
    await pass(1500);
    expect(phaseOf(alice)).toEqual({ type: 'ended', cause: { type: 'connection-lost' } });
  });

  test.each([0, 6, 12, 19, 26, 32])('an offer survives a cut %i ms after it was wished', async (ms) => {
    for (const name of ['alice', 'bob'] as const) {
      const sites = await inCall({ cameras: 1 });
      sites.alice.call.wish(offering('alice', 3));
      await pass(ms);
      sites[name].line.cut();
      await pass(45_000);
      expect(sites.bob.gets()).toEqual(expect.arrayContaining(['VC0', 'VC1', 'VC2']));
      expect([phaseOf(sites.alice).type, ...sites.alice.problems]).toEqual(['connected']);
    }
  });
});

describe('the media link', () => {
  test('fault 8: it is restarted with new ICE credentials, by one side', async () => {
    const { alice, bob } = await inCall();
    const ufrag = () => /a=ice-ufrag:.*/.exec(bodyOf(alice.line.lastSent('INVITE')))![0];
    const [before, offers] = [ufrag(), bob.line.story().filter((entry) => entry === 'INVITE').length];
    for (const { peer } of [alice, bob]) peer.emit('link', 'interrupted');
    expect(alice.call.state.trouble).toBe('media');
    await pass(5000);
    expect(ufrag()).not.toBe(before);
    expect(bodyOf(alice.line.lastSent('INVITE'))).toContain('a=candidate:');
    expect([alice.call.state.trouble, bob.call.state.trouble]).toEqual([null, null]);
    expect(bob.line.story().filter((entry) => entry === 'INVITE')).toHaveLength(offers);
  });

  test('where restarts do not help, a new call takes over without ringing, and the hold stays', async () => {
    const { open } = openWorld();
    const [alice, bob] = [await open('alice'), await open('bob')];
    await callUp(alice, bob);
    bob.phone.call!.wish({ hold: true });
    await settle();
    const first = alice.phone.call;
    breakLink(peerOf(alice), peerOf(bob));
    await pass(30_000);
    expect(alice.phone.call).not.toBe(first);
    expect(alice.phone.call!.state).toMatchObject({
      phase: { type: 'connected' },
      trouble: null,
      clue: 'active',
      hold: { remote: true },
    });
    expect(bob.line.story().filter((entry) => entry === '180 INVITE')).toHaveLength(1);
    expect([alice.told(), bob.told(), peerOf(bob).feeds.size]).toEqual([[], [], 0]);
  });

  test('a peer that has vanished is given up 25 seconds after the link is called interrupted', async () => {
    const { open } = openWorld();
    const [alice, bob] = [await open('alice'), await open('bob')];
    await callUp(alice, bob);
    bob.line.down = true;
    bob.line.cut();
    breakLink(peerOf(alice));
    await pass(25_000);
    expect([alice.phone.call, alice.told().at(-1), alice.agent.dialogs.size]).toEqual([
      null,
      'ended connection-lost',
      0,
    ]);
  });
});

describe('a conference', () => {
  test('is rejoined after a long outage, with the floor', async () => {
    const { meet, focusPeers } = openWorld();
    const [alice, bob] = await meet('alice', 'bob');
    bob.meeting.requestFloor();
    await pass();
    bob.line.silent = true;
    breakLink(peerOf(bob));
    await pass(20_000);
    focusPeers[1]!.emit('link', 'failed');
    await pass(40_000);
    expect([alice.roster(), bob.phone.call!.state.trouble]).toEqual([['alice connected host'], 'media']);
    bob.line.silent = false;
    await settle();
    expect([bob.roster(), bob.meeting.state.floor.own]).toEqual([
      ['alice connected host', 'bob connected'],
      'granted',
    ]);
    expect(bob.told().filter((item) => /ended|moved/.test(item))).toEqual([]);
  });

  test('keeps its host, and says nothing, when a site replaces its call', async () => {
    const [alice, bob] = await openWorld().meet('alice', 'bob');
    breakLink(peerOf(alice));
    await pass(20_000);
    expect(alice.line.sent.some((text) => summary(text) === 'INVITE' && headerOf(text, 'Replaces'))).toBe(
      true,
    );
    expect([bob.roster()!.sort(), bob.told()]).toEqual([['alice connected host', 'bob connected'], []]);
  });

  test('from the factory is made again after its focus restarts', async () => {
    const world = openWorld();
    const [alice, bob] = [await world.open('alice'), await world.open('bob')];
    await alice.join(uri('conference-factory'));
    const address = alice.meeting.state.uri;
    await bob.join(address);
    world.focus.close();
    await pass(5000);
    world.startFocus();
    await settle();
    expect([bob.meeting.state.uri, bob.roster()!.length, bob.phone.call!.state.trouble]).toEqual([
      address,
      2,
      null,
    ]);
  });

  test('that its host ended during an outage is not brought back', async () => {
    const { meet, focus } = openWorld();
    const [alice, bob] = await meet('alice', 'bob');
    bob.line.down = true;
    bob.line.cut();
    alice.meeting.endForAll();
    await pass(3000);
    bob.line.down = false;
    await settle();
    expect([bob.told().at(-1), focus.usage().conferences]).toEqual(['ended ended-for-all', 0]);
  });
});
