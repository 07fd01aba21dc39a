import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Call } from '../../src/call/call';
import { FakePeer } from '../../src/call/testing/fake-peer';
import { chooser, offering, settle } from '../../src/call/testing/sites';
import type { Header } from '../../src/sip/header';
import { refer } from '../../src/sip/refer';
import { replacesValue } from '../../src/sip/replaces';
import { bodyOf, headerOf, pass, summary } from '../../src/sip/testing/network';
import { isBarred } from './barring';
import { callUp, openWorld, type Person, uri } from './testing/world';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const fragments = ({ line }: Person) =>
  line.received
    .filter((text) => summary(text) === 'NOTIFY' && text.includes('sipfrag'))
    .map((text) => bodyOf(text).slice(8, 11));

describe('invitations', () => {
  test('the focus dials out and reports progress', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    const bob = await open('bob');
    void alice.meeting.invite(uri('bob'));
    await pass();
    expect(alice.roster()).toEqual(['alice connected host', 'bob alerting']);
    bob.phone.call!.answer();
    await settle();
    expect(fragments(alice)).toEqual(['100', '180', '200']);
    expect(bob.roster()).toEqual(['alice connected host', 'bob connected']);
    expect(alice.meeting.state.participants[1]!.name).toBe('BOB Smith');
    expect(bob.phone.call!.state.clue).toBe('active');
  });

  test('someone who asks for privacy in the answer is anonymous from then on', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    const bob = await open('bob');
    bob.line.outgoing = (text) =>
      summary(text) === '200 INVITE' ? text.replace('\r\n', '\r\nPrivacy: id\r\n') : text;
    void alice.meeting.invite(uri('bob'));
    await pass();
    bob.phone.call!.answer();
    await settle();
    expect(alice.meeting.state.participants.map(({ name }) => name)).toEqual(['ALICE Smith', 'Anonymous 2']);
    expect(JSON.stringify(alice.phone.call!.state.advertisement)).not.toMatch(/bob/i);
  });

  test.each([
    [
      'names someone else',
      (text: string) => text.replace(/Referred-By:.*/, 'Referred-By: <sip:boss@localhost>'),
    ],
    ['is missing', (text: string) => text.replace(/Referred-By:.*\r\n/, '')],
  ])('a Referred-By that %s is put right', async (_, change) => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    const bob = await open('bob');
    alice.line.outgoing = change;
    void alice.meeting.invite(uri('bob'));
    await pass();
    expect(headerOf(bob.line.lastReceived('INVITE'), 'Referred-By')).toContain('<sip:alice@localhost>');
  });

  test('the inviter may cancel one, and another guest may not', async () => {
    const { open, meet } = openWorld();
    const [, bob, carol] = await meet('alice', 'bob', 'carol');
    const dave = await open('dave');
    void bob.meeting.invite(uri('dave'));
    await pass();
    carol.meeting.remove(uri('dave'));
    await pass();
    expect([carol.told(), dave.phone.call?.state.phase.type]).toEqual([['not-allowed'], 'ringing']);
    bob.meeting.remove(uri('dave'));
    await pass();
    expect([dave.told(), bob.told(), fragments(bob)]).toEqual([
      ['ended cancelled'],
      [],
      expect.arrayContaining(['487']),
    ]);
  });

  test('fault 13: after a 202 and a NOTIFY with 486, the user is told and the call remains', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    await open('bob', { available: () => false });
    void alice.meeting.invite(uri('bob'));
    await pass();
    expect(alice.line.story(alice.line.received)).toContain('202 REFER');
    expect([alice.told(), alice.roster()]).toEqual([['invitation-failed busy'], ['alice connected host']]);
  });

  test("a target that is barred for the conference's creator is refused, whoever asks", async () => {
    const { open, meet } = openWorld([{ creator: 'alice', targets: ['carol'] }]);
    const [, bob] = await meet('alice', 'bob');
    const carol = await open('carol');
    expect(await Promise.all([bob.meeting.invite(uri('Carol')), pass()])).toContain(403);
    expect([carol.phone.call, bob.told()]).toEqual([null, ['invitation-failed forbidden']]);
  });

  test.each([
    ['+1 900*', 'sip:+1-900-555@localhost;user=phone', true],
    ['tel:+1900*', 'sip:%2B1900555@localhost', true],
    ['+1900*', 'sip:+1901@localhost', false],
    ['*@Example.org', 'sip:anyone@example.org:5060', true],
    ['b.b', 'sip:bob@localhost', false],
  ])('the pattern %s and the target %s: barred is %s', (pattern, target, expected) => {
    expect(isBarred([{ targets: [pattern] }], uri('alice'), target)).toBe(expected);
  });
});

describe('the host', () => {
  test('removes a participant, and others get 403', async () => {
    const [alice, bob, carol] = await openWorld().meet('alice', 'bob', 'carol');
    bob.meeting.remove(uri('carol'));
    bob.meeting.endForAll();
    await pass();
    expect(bob.line.story(bob.line.received).slice(-2)).toEqual(['403 REFER', '403 REFER']);
    alice.meeting.remove(uri('carol'));
    await pass();
    expect(headerOf(alice.line.lastSent('REFER'), 'Refer-To')).toBe('<sip:carol@localhost;method=BYE>');
    expect([carol.told(), bob.roster()]).toEqual([
      ['ended removed'],
      ['alice connected host', 'bob connected'],
    ]);
  });

  test('ends the conference for all', async () => {
    const { meet, focus } = openWorld();
    const [alice, bob] = await meet('alice', 'bob');
    alice.meeting.endForAll();
    await settle();
    expect([bob.told(), alice.phone.call, focus.usage().conferences, focus.agent.dialogs.size]).toEqual([
      ['ended ended-for-all'],
      null,
      0,
      0,
    ]);
  });
});

describe('adding someone to a two-party call', () => {
  async function twoAndOne() {
    const world = openWorld();
    const [alice, bob, carol] = [
      await world.open('alice'),
      await world.open('bob'),
      await world.open('carol'),
    ];
    await callUp(alice, bob);
    return { ...world, alice, bob, carol };
  }

  test.each([
    ['as RFC 3891 has it', (text: string) => text],
    [
      'as TS 183 005 prints it',
      (text: string) => text.replace(/(Refer-To:.*)tag%3D(.*)tag%3D(.*)>/, '$1tag$2tag$3 ; method=INVITE>'),
    ],
  ])('moves the call into a conference without ringing, with Replaces written %s', async (_, change) => {
    const { alice, bob, carol } = await twoAndOne();
    alice.line.outgoing = change;
    const shown = new Set<string | undefined>();
    bob.phone.on('change', () => shown.add(bob.phone.call?.state.phase.type));
    void alice.phone.addSomeone(uri('carol'));
    await settle();
    carol.phone.call!.answer();
    await settle();
    expect(bob.roster()).toEqual(['alice connected host', 'bob connected', 'carol connected']);
    expect([...shown]).toEqual(['connected']);
    expect([...alice.told(), ...bob.told()].filter((item) => item.startsWith('ended'))).toEqual([]);
    expect([alice.agent.dialogs.size, bob.agent.dialogs.size]).toEqual([2, 2]);
  });

  test('fault 13: if the other party cannot be moved, the first call remains', async () => {
    const { alice, bob, carol, focus } = await twoAndOne();
    const first = alice.phone.call;
    bob.line.incoming = (text) => text.replace('Require: replaces', 'Require: unknown');
    void alice.phone.addSomeone(uri('carol'));
    await settle();
    expect([alice.told(), carol.phone.call, focus.usage().conferences]).toEqual([
      ['add-failed failed'],
      null,
      0,
    ]);
    expect([alice.phone.call === first, first!.state.phase.type]).toEqual([true, 'connected']);
  });

  test.each<[number, string, (value: string) => Header[]]>([
    [403, 'from a stranger', (value) => [['Replaces', value]]],
    [481, 'of an unknown dialog', (value) => [['Replaces', `x${value}`]]],
    [
      400,
      'twice',
      (value) => [
        ['Replaces', value],
        ['Replaces', value],
      ],
    ],
    [400, 'without tags', (value) => [['Replaces', value.split(';')[0]!]]],
    [
      486,
      'early-only',
      (value) => [
        ['Replaces', `${value};early-only`],
        ['Referred-By', `<${uri('alice')}>`],
      ],
    ],
  ])('%i answers an INVITE with Replaces %s, and the call stays', async (status, _, headers) => {
    const { alice, bob, carol } = await twoAndOne();
    const first = bob.phone.call;
    const setup = { peer: new FakePeer(), wishes: { ...offering('', 1), choose: chooser(1) } };
    Call.dial(carol.agent, uri('bob'), setup, headers(replacesValue(alice.phone.call!.session.dialog!.id)));
    await pass();
    expect([bob.line.story().at(-1), bob.phone.call === first]).toEqual([`${status} INVITE`, true]);
  });

  test('603 answers an INVITE that would replace a call which has ended', async () => {
    const { alice, bob } = await twoAndOne();
    const value = replacesValue(alice.phone.call!.session.dialog!.id);
    alice.phone.call!.hangUp();
    Call.dial(
      alice.agent,
      uri('bob'),
      { peer: new FakePeer(), wishes: { ...offering('', 1), choose: chooser(1) } },
      [['Replaces', value]],
    );
    await pass();
    expect(bob.line.story().at(-1)).toBe('603 INVITE');
  });
});

describe('a REFER that asks us to dial in', () => {
  const conference = { uri: uri('meet-weekly'), name: '', method: 'INVITE' };

  test.each([
    ['accept', 200, ['bob connected host']],
    ['decline', 603, undefined],
  ] as const)('outside a call waits for the person to %s', async (choice, status, roster) => {
    const { open } = openWorld();
    const [alice, bob] = [await open('alice'), await open('bob')];
    const result = refer(alice.agent, uri('bob'), conference, []);
    await settle();
    expect([bob.phone.call, bob.phone.referral?.from.user, bob.phone.referral?.target.user]).toEqual([
      null,
      'alice',
      'meet-weekly',
    ]);
    bob.phone.referral![choice]();
    await settle();
    expect([(await result).status, bob.roster()]).toEqual([status, roster]);
  });

  test('fault 14: the new call lives although the referring dialog ends before it is answered', async () => {
    const { open } = openWorld();
    const [alice, bob, carol] = [await open('alice'), await open('bob'), await open('carol')];
    await callUp(alice, bob);
    const result = refer(
      alice.agent,
      alice.phone.call!.session.dialog!,
      { ...conference, uri: uri('carol') },
      [],
    );
    await pass();
    alice.phone.call!.hangUp();
    await settle();
    carol.phone.call!.answer();
    await settle();
    expect([bob.phone.call?.state.phase.type, bob.phone.call?.state.remote.user]).toEqual([
      'connected',
      'carol',
    ]);
    expect((await result).status).toBe(200);
  });
});
