import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { callUp, openWorld, type Person, uri } from '../../server/focus/testing/world';
import type { Call } from './call';
import type { FakePeer } from './testing/fake-peer';
import { settle } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const describeCall = (call: Call | null) =>
  call &&
  `${call.state.remote.user} ${call.state.hold.local ? 'held' : call.state.phase.type} ${(call.peer as FakePeer).feeds.size > 0 ? 'sending' : 'silent'}`;
const lines = ({ phone }: Person) => [phone.call, phone.held, phone.waiting].map(describeCall);

/** Alice talks to Bob, and Carol's call waits. */
async function waitingCall() {
  const world = openWorld();
  const [alice, bob, carol] = [await world.open('alice'), await world.open('bob'), await world.open('carol')];
  await callUp(alice, bob);
  carol.phone.dial(uri('alice'));
  await settle();
  return { ...world, alice, bob, carol };
}

async function twoCalls() {
  const people = await waitingCall();
  people.alice.phone.answerWaiting();
  await settle();
  return people;
}

test('a second call waits, is answered and swapped, and a third finds the line busy', async () => {
  const { alice, carol, open } = await waitingCall();
  expect(lines(alice)).toEqual(['bob connected sending', null, 'carol ringing silent']);
  alice.phone.answerWaiting();
  await settle();
  expect(lines(alice)).toEqual(['carol connected sending', 'bob held silent', null]);
  const dave = await open('dave');
  await dave.join(uri('alice'));
  expect(dave.told()).toEqual(['ended busy']);
  alice.phone.swap();
  await settle();
  expect([lines(alice), carol.phone.call!.state.hold.remote]).toEqual([
    ['bob connected sending', 'carol held silent', null],
    true,
  ]);
  alice.phone.call!.hangUp();
  await settle();
  expect(lines(alice)).toEqual(['carol held silent', null, null]);
});

test('a waiting call rings as the only one when the first ends', async () => {
  const { alice, bob } = await waitingCall();
  bob.phone.call!.hangUp();
  await settle();
  expect(lines(alice)).toEqual(['carol ringing silent', null, null]);
});

test('two calls merge into a conference, and nobody is rung', async () => {
  const { alice, bob, carol } = await twoCalls();
  void alice.phone.merge();
  await settle();
  for (const person of [alice, bob, carol]) {
    expect(person.roster()).toEqual(['alice connected host', 'carol connected', 'bob connected']);
    expect([lines(person).slice(1), person.told().filter((item) => item.startsWith('ended'))]).toEqual([
      [null, null],
      [],
    ]);
  }
});

test('a call merges into the conference that was on hold', async () => {
  const { meet, open } = openWorld();
  const [alice] = await meet('alice');
  await callUp(alice, await open('bob'));
  void alice.phone.merge();
  await settle();
  expect([alice.roster(), alice.phone.held]).toEqual([['alice connected host', 'bob connected'], null]);
});

test('an attended transfer connects the two others', async () => {
  const { alice, bob, carol } = await twoCalls();
  void alice.phone.transferHeld();
  await settle();
  expect([alice, bob, carol].map(lines)).toEqual([
    [null, null, null],
    ['carol connected sending', null, null],
    ['bob connected sending', null, null],
  ]);
  expect([alice.told(), bob.told(), carol.told()]).toEqual([['transferred'], ['moved'], ['moved']]);
});

test.each([
  ['answers', ['transferred'], null, 'carol connected sending'],
  ['declines', ['transfer-failed declined'], 'bob connected sending', 'alice connected sending'],
])('a blind transfer whose target %s', async (choice, told, alices, bobs) => {
  const { open } = openWorld();
  const [alice, bob, carol] = [await open('alice'), await open('bob'), await open('carol')];
  await callUp(alice, bob);
  void alice.phone.transfer(uri('carol'));
  await settle();
  if (choice === 'answers') carol.phone.call!.answer();
  else carol.phone.call!.hangUp();
  await settle();
  expect([alice.told(), lines(alice)[0], lines(bob)[0]]).toEqual([told, alices, bobs]);
});

test('a peer with a GRUU is asked to transfer outside the dialog, by Target-Dialog', async () => {
  const { open } = openWorld();
  const [alice, bob, carol] = [await open('alice'), await open('bob'), await open('carol')];
  await callUp(alice, bob);
  alice.phone.call!.session.dialog!.remoteTarget = `${uri('bob')};gr`;
  void alice.phone.transfer(uri('carol'));
  await settle();
  expect(alice.line.lastSent('REFER')).toMatch(/^To: <[^>]*>\r$[^]*^Target-Dialog: /m);
  carol.phone.call!.answer();
  await settle();
  expect([alice.told(), lines(bob)[0]]).toEqual([['transferred'], 'carol connected sending']);
});
