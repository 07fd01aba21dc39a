import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RESUME_PARAMETER } from '../../src/call/lines';
import { settle } from '../../src/call/testing/sites';
import { guestUserOf } from '../../src/conference/guest';
import type { Entry } from '../../src/conference/model';
import { Subscription } from '../../src/sip/subscription';
import { pass } from '../../src/sip/testing/network';
import { LOBBY_WAIT_MS } from './door';
import { openWorld, type Person, uri } from './testing/world';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const RESUME = uri('meet-weekly') + RESUME_PARAMETER;
const phaseOf = ({ phone }: Person) => phone.call?.state.phase;
const lobbyOf = ({ meeting }: Person) => meeting.state.waiting.map(({ name }) => name);

async function behind(entry: Entry) {
  const world = openWorld();
  const [ann, bob] = await world.meet('ann', 'bob');
  ann.meeting.setEntry(entry);
  await settle();
  return { ...world, ann, bob, cat: await world.open('cat') };
}

test('a locked conference refuses a newcomer, even one who claims to resume', async () => {
  const { bob, cat } = await behind('locked');
  expect(bob.meeting.state.entry).toBe('locked');
  await cat.join();
  await cat.join(RESUME);
  expect(cat.told()).toEqual(['ended locked', 'ended locked']);
});

test('only the host unlocks, or invites past the lock', async () => {
  const { ann, bob, cat } = await behind('locked');
  bob.meeting.setEntry('open');
  void bob.meeting.invite(uri('cat'));
  await settle();
  expect([ann.meeting.state.entry, phaseOf(cat)]).toEqual(['locked', undefined]);
  void ann.meeting.invite(uri('cat'));
  await settle();
  expect(phaseOf(cat)?.type).toBe('ringing');
});

test('a site that was inside resumes past the lock, unless the host removed it', async () => {
  const { ann, bob } = await behind('locked');
  bob.phone.call!.hangUp();
  await settle();
  await bob.join(RESUME);
  expect(phaseOf(bob)?.type).toBe('connected');
  ann.meeting.remove(uri('bob'));
  await settle();
  await bob.join(RESUME);
  expect(bob.told().at(-1)).toBe('ended locked');
});

test('a site replaces its call past the lock', async () => {
  const { bob } = await behind('locked');
  const old = bob.phone.call!;
  old.emit('beyond-repair');
  await settle();
  expect(bob.phone.call).not.toBe(old);
  expect(phaseOf(bob)?.type).toBe('connected');
});

test('the lobby gives no media and no roster, and outlasts ringing, until the host admits', async () => {
  const { ann, bob, cat, focusPeers } = await behind('lobby');
  await cat.join();
  const ended = vi.fn();
  const event = 'conference';
  new Subscription(cat.agent, { method: 'SUBSCRIBE', event, to: uri('meet-weekly'), headers: [] }).on(
    'ended',
    ended,
  );
  bob.meeting.admit(uri('cat'));
  await pass(200_000);
  expect(phaseOf(cat)).toMatchObject({ type: 'calling', queued: true });
  expect(ended).toHaveBeenCalledWith(expect.objectContaining({ status: 403 }));
  expect(focusPeers).toHaveLength(2);
  expect([lobbyOf(ann), lobbyOf(bob)]).toEqual([['CAT Smith'], []]);

  ann.meeting.admit(uri('cat'));
  await settle();
  expect(cat.roster()).toEqual(['ann connected host', 'bob connected', 'cat connected']);
  expect(lobbyOf(ann)).toEqual([]);
});

test.each<[string, (ann: Person) => unknown, string]>([
  ['is turned away', (ann) => ann.meeting.turnAway(uri('cat')), 'ended turned-away'],
  ['finds it locked', (ann) => ann.meeting.setEntry('locked'), 'ended locked'],
  ['finds it opened', (ann) => ann.meeting.setEntry('open'), 'established'],
  ['sees it end', (ann) => ann.meeting.endForAll(), 'ended ended-for-all'],
  ['is never answered', () => pass(LOBBY_WAIT_MS), 'ended no-answer'],
])('a waiting site that %s is told', async (_, act, told) => {
  const { ann, cat } = await behind('lobby');
  await cat.join();
  await act(ann);
  await settle();
  expect(cat.told()).toContain(told);
  expect(ann.phone.meeting?.state.waiting ?? []).toEqual([]);
});

test('an anonymous caller waits unnamed, and leaves the lobby by hanging up', async () => {
  const { ann, cat } = await behind('lobby');
  await cat.join(uri('meet-weekly'), { anonymous: true });
  expect(lobbyOf(ann)).toEqual(['Anonymous']);
  expect(ann.line.received.join()).not.toContain('sip:cat@');
  cat.phone.call!.hangUp();
  await settle();
  expect(lobbyOf(ann)).toEqual([]);
});

test('a guest is marked and never hosts, and cannot keep an account holder out', async () => {
  const { meet, open } = openWorld();
  const [ann, guest] = await meet('ann', guestUserOf('x'));
  expect(ann.meeting.state.participants[1]?.name).toMatch(/^Guest: /);
  ann.meeting.setEntry('locked');
  await settle();
  ann.phone.call!.hangUp();
  await settle();
  expect(guest.meeting.state.isHost).toBe(false);
  const cat = await open('cat');
  await cat.join();
  expect(cat.meeting.state.isHost).toBe(true);
});
