import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { settle } from '../../src/call/testing/sites';
import { Subscription } from '../../src/sip/subscription';
import { bodyOf, headerOf, pass, summary, withBody } from '../../src/sip/testing/network';
import { openWorld, uri } from './testing/world';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('conferences', () => {
  test('the factory makes one, whose URI comes back in Contact and lets others in', async () => {
    const { open, focus, focusPeers } = openWorld();
    const [alice, bob] = [await open('alice'), await open('bob')];
    await alice.join(uri('conference-factory'));
    expect(headerOf(alice.line.lastReceived('200 INVITE'), 'Contact')).toMatch(
      /^<sip:conf-\w{20}@localhost>;isfocus;\+sip\.clue;\+triptych\.sizes$/,
    );
    const address = alice.meeting.state.uri;
    await bob.join(address);
    expect(bob.roster()).toEqual(['alice connected host', 'bob connected']);
    expect(alice.told()).toEqual(['established', 'joined bob']);

    alice.phone.call!.hangUp();
    await settle();
    expect([bob.roster(), bob.told()]).toEqual([['bob connected host'], ['established', 'left alice']]);
    bob.phone.call!.hangUp();
    await settle();
    expect(focus.usage()).toEqual({ conferences: 0, participants: 0 });
    expect([focus.agent.dialogs.size, alice.agent.dialogs.size, bob.agent.dialogs.size]).toEqual([0, 0, 0]);
    expect(focusPeers.map(({ closed }) => closed)).toEqual([true, true]);
    await bob.join(address);
    expect(bob.told().at(-1)).toBe('ended offline');
  });

  test('nobody can register a name of the focus', async () => {
    const { open } = openWorld();
    for (const user of ['conference-factory', 'meet-weekly'])
      expect((await open(user)).agent.registration.type).toBe('failed');
  });

  test('an unusable offer leaves no conference behind, and disturbs none', async () => {
    const { open, meet, focus } = openWorld();
    const [alice] = await meet('alice');
    const bob = await open('bob');
    bob.line.outgoing = (text) => withBody(text, (sdp) => sdp.replace(/a=ice.*\r\n/g, ''));
    await bob.join();
    await bob.join(uri('meet-other'));
    expect(bob.told()).toEqual(['ended incompatible', 'ended incompatible']);
    expect([focus.usage(), alice.told()]).toEqual([{ conferences: 1, participants: 1 }, []]);
  });

  test('a site whose media vanishes is taken off the roster', async () => {
    const { meet, focusPeers } = openWorld();
    const [alice, bob] = await meet('alice', 'bob');
    bob.line.down = true;
    bob.line.cut();
    focusPeers[1]!.emit('link', 'failed');
    await pass(30_000);
    expect([alice.roster(), alice.told()]).toEqual([['alice connected host'], ['left bob']]);
  });

  test('hold and its end are announced', async () => {
    const [alice, bob] = await openWorld().meet('alice', 'bob');
    bob.phone.call!.wish({ hold: true });
    await settle();
    expect(alice.roster()).toEqual(['alice connected host', 'bob on-hold']);
    bob.phone.call!.wish({ hold: false });
    await settle();
    expect(alice.told()).toEqual(['on-hold bob', 'back bob']);
  });

  test('a participant who asks for privacy is anonymous in the roster and in advertisements', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    const bob = await open('bob');
    await bob.join(undefined, { anonymous: true });
    await open('carol');
    void bob.meeting.invite(uri('carol'));
    await settle();
    expect(alice.roster()).toEqual(['alice connected host', 'anonymous2 connected', 'carol alerting']);
    expect(bob.meeting.state.participants.find(({ isSelf }) => isSelf)?.name).toBe('Anonymous 2');
    expect(alice.phone.call!.state.advertisement?.captures.some(({ id }) => id.startsWith('s2-'))).toBe(true);
    const contact = /<sip:(\w+)@/.exec(bob.agent.contact)![1]!;
    const seen = alice.line.received.join() + JSON.stringify(alice.phone.call!.state.advertisement);
    expect(seen).not.toMatch(new RegExp(`\\bbob\\b|${contact}`, 'i'));
  });
});

describe('the conference event package', () => {
  test('the SUBSCRIBE has the headers of TS 34.229-1 A.5.1, and is refreshed', async () => {
    const [alice] = await openWorld().meet('alice');
    const subscribe = alice.line.lastSent('SUBSCRIBE');
    expect(subscribe).toMatch(/^SUBSCRIBE sip:meet-weekly@localhost SIP/);
    expect(
      ['To', 'Event', 'Accept', 'Expires', 'Max-Forwards'].map((name) => headerOf(subscribe, name)),
    ).toEqual(['<sip:meet-weekly@localhost>', 'conference', 'application/conference-info+xml', '600', '70']);
    await pass(1_000_000);
    expect(
      new Set(
        alice.line.sent
          .filter((text) => summary(text) === 'SUBSCRIBE')
          .map((text) => headerOf(text, 'Call-ID')),
      ).size,
    ).toBe(1);
    expect(headerOf(alice.line.lastReceived('NOTIFY'), 'Subscription-State')).toBe('active;expires=600');
  });

  test('only participants may subscribe', async () => {
    const { open, meet } = openWorld();
    await meet('alice');
    const { agent } = await open('mallory');
    const forged = agent.as({
      uri: uri('alice'),
      name: '',
      headers: [['P-Asserted-Identity', `<${uri('alice')}>`]],
    });
    const ends: unknown[] = [];
    for (const host of [agent, forged]) {
      new Subscription(host, {
        method: 'SUBSCRIBE',
        event: 'conference',
        to: uri('meet-weekly'),
        headers: [],
      }).on('ended', (end) => ends.push(end));
    }
    await pass();
    expect(ends).toEqual(Array(2).fill({ type: 'refused', status: 403 }));
  });

  test('a NOTIFY may overtake the 200', async () => {
    const alice = await openWorld().open('alice');
    alice.line.incoming = (text) =>
      summary(text) === '200 SUBSCRIBE' ? (setTimeout(() => alice.line.inject(text), 500), null) : text;
    await alice.join();
    await pass(700_000);
    expect(alice.roster()).toEqual(['alice connected host']);
    expect(alice.line.story().filter((entry) => /^[4-6]/.test(entry))).toEqual([]);
  });

  test('after a gap the client asks again, and gets the full state', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    alice.line.incoming = (text) => (summary(text) === 'NOTIFY' ? withBody(text, () => '') : text);
    await (await open('bob')).join();
    alice.line.incoming = (text) => text;
    await (await open('carol')).join();
    expect(alice.line.story().filter((entry) => entry === 'SUBSCRIBE')).toHaveLength(2);
    expect(alice.roster()).toEqual(['alice connected host', 'bob connected', 'carol connected']);
  });

  test('a bad document is reported and leaves the roster; a deactivated subscription is made again', async () => {
    const { open, meet } = openWorld();
    const [alice] = await meet('alice');
    alice.line.incoming = (text) =>
      summary(text) === 'NOTIFY' ? withBody(text, (xml) => xml.slice(0, -9)) : text;
    await (await open('bob')).join();
    expect([alice.roster(), alice.told()[0]]).toEqual([['alice connected host'], 'bad-roster']);
    alice.line.incoming = (text) => text;
    const last = alice.line.lastReceived('NOTIFY').replace('z9hG4bK', 'z9hG4bKx');
    alice.line.inject(
      withBody(last, () => '').replace(/active;expires=\d+/, 'terminated;reason=deactivated'),
    );
    await settle();
    expect(alice.roster()).toEqual(['alice connected host', 'bob connected']);
    expect(bodyOf(alice.line.lastReceived('NOTIFY'))).not.toContain('"partial"');
  });
});

describe('the floor', () => {
  test('is negotiated in SDP, granted, queued for, revoked by the host, and freed when its holder leaves', async () => {
    const [alice, bob, carol] = await openWorld().meet('alice', 'bob', 'carol');
    const offer = bodyOf(bob.line.lastReceived('INVITE'));
    expect(offer).toMatch(/m=application 9 TCP\/WS\/BFCP \*[^]*a=floorctrl:s-only[^]*a=websocket-uri:ws:/);
    expect(bodyOf(bob.line.lastSent('200 INVITE'))).toMatch(
      /m=application 9 TCP\/WS\/BFCP[^]*a=floorctrl:c-only/,
    );
    const owns = () => [alice, bob, carol].map(({ phone }) => phone.meeting?.state.floor.own);
    for (const site of [bob, carol, alice]) {
      site.meeting.requestFloor();
      await pass();
    }
    expect([owns(), alice.meeting.state.floor.holder]).toEqual([['queued', 'granted', 'queued'], uri('bob')]);
    carol.meeting.revokeFloor();
    await pass();
    expect([owns(), carol.told()]).toEqual([['queued', 'granted', 'queued'], ['floor-denied']]);
    alice.meeting.revokeFloor();
    await pass();
    expect([owns(), bob.told()]).toEqual([['queued', 'none', 'granted'], ['floor-revoked']]);
    carol.phone.call!.hangUp();
    await pass();
    expect(owns()).toEqual(['granted', 'none', undefined]);
  });
});
