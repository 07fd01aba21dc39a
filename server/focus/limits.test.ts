import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { FakePeer } from '../../src/call/testing/fake-peer';
import { offering, settle } from '../../src/call/testing/sites';
import { headerOf, pass } from '../../src/sip/testing/network';
import { openWorld, uri } from './testing/world';

// Whole conferences are computed here, which takes a busy machine some seconds.
vi.setConfig({ testTimeout: 30_000 });
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.each([
  [{ conferences: 1 }, 'bob', 'meet-other', 'the server has its 1 conferences'],
  [{ participants: 1 }, 'bob', 'meet-weekly', 'the conference has its 1 sites'],
  [{ placesPerUser: 1 }, 'alice', 'meet-other', 'one user may have 1 places'],
])('past %j a caller is told why, and the conference goes on', async (limits, user, target, cause) => {
  const { meet, open, focus } = openWorld([], limits);
  const [alice] = await meet('alice');
  const late = await open(user);
  await late.join(uri(target));
  expect(headerOf(late.line.lastReceived('486 INVITE'), 'Warning')).toContain(cause);
  expect([alice.roster(), alice.told()]).toEqual([['alice connected host'], []]);
  expect(focus.usage()).toEqual({ conferences: 1, participants: 1 });
});

test('a participant has only so many invitations ringing, and the others have theirs', async () => {
  const { meet, open } = openWorld([], { invitations: 1 });
  const [alice, bob] = await meet('alice', 'bob');
  const [carol, dave] = [await open('carol'), await open('dave')];
  for (const user of ['carol', 'dave']) {
    void alice.meeting.invite(uri(user));
    await pass();
  }
  expect(alice.line.lastReceived('486 REFER')).toContain('Too Many Invitations');
  expect([carol.phone.call?.state.phase.type, dave.line.lastReceived('INVITE')]).toEqual(['ringing', '']);
  void bob.meeting.invite(uri('dave'));
  await pass();
  expect(dave.phone.call?.state.phase.type).toBe('ringing');
});

test('offers that come too fast are put off, and the last wish still takes effect', async () => {
  const [alice, bob] = await openWorld([], { offersPerSecond: 1 }).meet('alice', 'bob');
  for (let n = 0; n <= 20; n++) {
    alice.phone.call!.wish({ hold: n % 2 === 0 });
    await pass(100);
  }
  await settle();
  expect(alice.line.received.join()).toContain('500 Too Many Offers');
  expect(bob.roster()).toEqual(['alice on-hold host', 'bob connected']);
});

test('a flood of CLUE messages ends that call alone, with the cause', async () => {
  const [alice, bob] = await openWorld().meet('alice', 'bob');
  const [channel] = (bob.phone.call!.peer as FakePeer).channels.values();
  for (let n = 0; n < 600; n++) channel!.send('<nonsense/>');
  await settle();
  expect(headerOf(bob.line.lastReceived('BYE'), 'Reason')).toContain('Over 50 CLUE messages a second');
  expect(alice.roster()).toEqual(['alice connected host']);
});

test("answers to the focus's own CLUE messages are not counted", async () => {
  const sites = await openWorld([], { clueMessagesPerSecond: 1 }).meet('alice', 'bob', 'carol');
  for (let n = 0; n < 8; n++) {
    sites[1 + (n % 2)]!.phone.call!.wish(offering('Room', 1 + (Math.floor(n / 2 + 1) % 2)));
    await pass(200);
  }
  await settle();
  expect(sites[0].roster()).toEqual(['alice connected host', 'bob connected', 'carol connected']);
});
