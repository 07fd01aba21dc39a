import { createHash } from 'node:crypto';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { bodyOf, headerOf, Network, pass, responseTo, summary, withBody } from '../sip/testing/network';
import { chooser, connect, inCall, openSite, settle, type Site, twoSites } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const PLAIN = ['audio', 'video'];
const phases = (...sites: Site[]) => sites.map(({ call }) => call.state.phase.type);
const plainCall = () => inCall({ clue: false }, { clue: false });
const addHeader = (text: string, row: string) => text.replace('\r\nCSeq:', `\r\n${row}\r\nCSeq:`);

describe('early dialogs', () => {
  const qos = (local: string) => (sdp: string) =>
    sdp.replace(
      /^a=mid:\d/gm,
      `a=curr:qos local ${local}\r\na=curr:qos remote none\r\na=des:qos mandatory local sendrecv\r\na=des:qos none remote sendrecv\r\n$&`,
    );

  test('TS 24.103 A.3.2: a reliable 183, PRACK, an UPDATE that meets the preconditions, and only then ringing', async () => {
    const { alice, bob } = await twoSites();
    let offer = '';
    alice.line.outgoing = (text) => {
      if (summary(text) !== 'INVITE' || offer) return text;
      offer = bodyOf(text);
      return addHeader(withBody(text, qos('none')), 'Require: precondition');
    };
    alice.dial('bob');
    await pass();
    const progress = bob.line.lastSent('183 INVITE');
    expect(bob.line.story()).toEqual(['183 INVITE', '200 PRACK']);
    expect(headerOf(alice.line.lastSent('PRACK'), 'RAck')).toBe(`${headerOf(progress, 'RSeq')} 1 INVITE`);
    expect(headerOf(progress, 'Contact')).toContain('+sip.clue');
    expect(
      bodyOf(progress)
        .split('m=')[1]!
        .match(/a=(curr|des|conf):.*/g),
    ).toEqual([
      'a=curr:qos remote none',
      'a=curr:qos local sendrecv',
      'a=des:qos mandatory remote sendrecv',
      'a=conf:qos remote sendrecv',
      'a=des:qos none local sendrecv',
    ]);

    void alice.call.session.dialog!.request('UPDATE', {
      body: { type: 'application/sdp', content: qos('sendrecv')(offer) },
    });
    await pass();
    expect(bob.line.story().slice(2)).toEqual(['200 UPDATE', '180 INVITE']);
    expect(bodyOf(bob.line.lastSent('200 UPDATE'))).toContain('a=curr:qos remote sendrecv');
    expect(alice.peer.feeds.size + bob.peer.feeds.size).toBe(0);
    bob.call.answer();
    await settle();
    expect(bob.line.sent.find((text) => summary(text) === '200 INVITE')).toContain('Content-Length: 0');
    expect(alice.gets()).toContain('VC2');
  });

  test('early media reaches a caller who sends nothing yet', async () => {
    const { alice, bob } = await twoSites({ clue: false });
    alice.line.outgoing = (text) => (summary(text) === 'INVITE' ? withBody(text, qos('none')) : text);
    alice.dial('bob');
    await pass();
    bob.peer.send('0', { type: 'basic', kind: 'audio' });
    expect([phases(alice), alice.gets()[0], alice.peer.feeds.size]).toEqual([['calling'], 'audio', 0]);
  });

  test('with 100rel required, the 180 is repeated until its PRACK', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => (summary(text) === 'PRACK' ? null : addHeader(text, 'Require: 100rel'));
    alice.dial('bob');
    await pass(2000);
    expect([bob.line.story(), alice.line.story()]).toEqual([
      Array(3).fill('180 INVITE'),
      ['INVITE', 'PRACK'],
    ]);
  });
});

describe('an INVITE without SDP', () => {
  /** Turns Alice's next INVITE into one without an offer, and has her media answer the 200 in the ACK. */
  function delayOffer(alice: Site) {
    const offers: string[] = [];
    alice.line.outgoing = (text) => {
      if (summary(text) === 'INVITE' && offers.length === 0)
        return (offers.push(bodyOf(text)), withBody(text, () => ''));
      if (summary(text) !== 'ACK' || offers.length !== 1) return text;
      const answer = offers[0]!.replace('actpass', 'passive');
      return addHeader(
        withBody(text, () => answer),
        'Content-Type: application/sdp',
      );
    };
  }

  test('gets an offer in the 200, and the ACK brings the answer', async () => {
    const { alice, bob } = await twoSites({ clue: false }, { clue: false });
    delayOffer(alice);
    await connect(alice, bob);
    expect(bodyOf(bob.line.lastSent('200 INVITE'))).toContain('a=setup:actpass');
    expect([alice.gets(), bob.gets(), bob.problems]).toEqual([PLAIN, PLAIN, []]);
  });

  test('in mid-call does too', async () => {
    const { alice, bob } = await plainCall();
    delayOffer(alice);
    alice.call.wish({ hold: true });
    await settle();
    expect(bodyOf(bob.line.lastSent('200 INVITE'))).toContain('a=setup:actpass');
    expect([bob.peer.feeds.size, bob.problems]).toEqual([0, []]);
  });
});

describe('session timers', () => {
  test('the caller refreshes by UPDATE at half the interval', async () => {
    const { alice, bob } = await plainCall();
    expect(headerOf(bob.line.lastSent('200 INVITE'), 'Session-Expires')).toBe('1800;refresher=uac');
    await pass(1_900_000);
    expect(alice.line.story().filter((entry) => entry === 'UPDATE')).toHaveLength(2);
    expect(phases(alice, bob)).toEqual(['connected', 'connected']);
  });

  test('a session that is not refreshed is ended', async () => {
    const { alice, bob } = await plainCall();
    alice.line.outgoing = (text) =>
      summary(text) === 'UPDATE' ? (alice.line.inject(responseTo(text, 200)), null) : text;
    await pass(1_770_000);
    expect(bob.call.state.phase).toEqual({ type: 'ended', cause: { type: 'connection-lost' } });
  });

  test('fault 11: 422 with Min-SE is redialled with the longer interval, unseen', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => {
      if (summary(text) !== 'INVITE' || headerOf(text, 'Min-SE')) return text;
      alice.line.inject(responseTo(text, 422, ['Min-SE: 3600']));
      return null;
    };
    await connect(alice, bob);
    const [first, second] = alice.line.sent.filter((text) => summary(text) === 'INVITE');
    expect(['Call-ID', 'From'].map((name) => headerOf(second!, name))).toEqual(
      ['Call-ID', 'From'].map((name) => headerOf(first!, name)),
    );
    expect(['CSeq', 'Session-Expires', 'Min-SE'].map((name) => headerOf(second!, name))).toEqual([
      '2 INVITE',
      '3600',
      '3600',
    ]);
    expect([phases(alice), alice.problems]).toEqual([['connected'], []]);
  });

  test('an interval under 90 seconds gets 422', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) =>
      headerOf(text, 'Min-SE') ? text : text.replace('Expires: 1800', 'Expires: 30');
    await connect(alice, bob);
    expect([bob.line.story()[0], ...phases(alice)]).toEqual(['422 INVITE', 'connected']);
  });

  test.each([-30, -8, 0, 8])(
    'fault 2: a hold and a new choice %i ms from a refresh leave the call to outlive its expiry',
    async (ms) => {
      const { alice, bob } = await twoSites();
      alice.line.outgoing = (text) => text.replace('Expires: 1800', 'Expires: 90');
      await connect(alice, bob);
      const updates = () => alice.line.story().filter((entry) => entry === 'UPDATE').length;
      while (updates() === 0) await vi.advanceTimersToNextTimerAsync();
      await pass(45_020 + ms);
      alice.call.wish({ hold: true, choose: chooser(1) });
      await pass(300_000);
      expect([...phases(alice, bob), bob.call.state.hold.remote]).toEqual(['connected', 'connected', true]);
      expect(bob.line.story().filter((entry) => /^[4-6]/.test(entry))).toEqual([]);
    },
  );
});

describe('changing the session', () => {
  test.each(['audio', 'video'] as const)(
    '%s set to port 0 is released, and either side can add it again',
    async (kind) => {
      const { alice, bob } = await plainCall();
      const other = PLAIN.filter((each) => each !== kind);
      for (const adder of [alice, bob]) {
        alice.call.setStream(kind, false);
        await settle();
        expect(bodyOf(alice.line.lastSent('INVITE'))).toContain(`m=${kind} 0 `);
        expect([alice.gets(), bob.gets(), bob.peer.feeds.size]).toEqual([other, other, 1]);
        adder.call.setStream(kind, true);
        await settle();
        expect([alice.gets(), bob.gets()]).toEqual([PLAIN, PLAIN]);
      }
      expect(alice.peer.slots).toHaveLength(2);
    },
  );

  test('CLUE is switched off and on in mid-call, by either side', async () => {
    const { alice, bob } = await inCall();
    const wall = alice.gets();
    for (const site of [alice, bob, alice]) {
      site.call.wish({ clue: false });
      await settle();
      expect(bodyOf(site.line.lastSent('INVITE'))).not.toContain('CLUE');
      expect([alice.gets(), bob.gets(), alice.call.state.clue, bob.call.state.clue]).toEqual([
        PLAIN,
        PLAIN,
        'off',
        'off',
      ]);
      site.call.wish({ clue: true });
      await settle();
      expect([alice.gets(), bob.gets()]).toEqual([wall, wall]);
    }
    expect(alice.peer.slots.length).toBeLessThan(20);
    expect([...alice.problems, ...bob.problems]).toEqual([]);
  });

  test('CLUE is switched on in a call that began without it', async () => {
    const { alice, bob } = await inCall({ clue: false });
    alice.call.wish({ clue: true });
    await settle();
    expect([alice.gets(), bob.gets()]).toEqual(Array(2).fill(expect.arrayContaining(['VC0', 'VC1', 'VC2'])));
  });

  test('DTMF goes by INFO where RTP cannot carry it', async () => {
    const { alice } = await plainCall();
    alice.call.sendTones('1 x#');
    expect(
      alice.line.sent.slice(-2).map((text) => `${summary(text)} ${bodyOf(text).split('\r')[0]}`),
    ).toEqual(['INFO Signal=1', 'INFO Signal=#']);
  });
});

describe('addressing and identity', () => {
  test('the GRUU and the Service-Route of the registration are used', async () => {
    const network = new Network();
    const line = network.line();
    const gruus = ';pub-gruu="sip:alice@localhost;gr=urn:x";temp-gruu="sip:tgruu.1@localhost;gr"';
    line.incoming = (text) =>
      summary(text) === '200 REGISTER'
        ? addHeader(text.replace(/^Contact:.*/m, `$&${gruus}`), 'Service-Route: <sip:orig@localhost;lr>')
        : text;
    const alice = await openSite(network, 'alice', { line });
    alice.dial('bob');
    await pass();
    const invite = line.lastSent('INVITE');
    expect(['Contact', 'Route', 'P-Preferred-Identity'].map((name) => headerOf(invite, name))).toEqual([
      '<sip:alice@localhost;gr=urn:x>;+sip.clue',
      '<sip:orig@localhost;lr>',
      '"alice" <sip:alice@localhost>',
    ]);
    expect(
      alice.agent.as({ uri: 'sip:anonymous@anonymous.invalid', name: '', headers: [] }).contact,
    ).toContain('tgruu.1');
    expect(alice.agent.newRequest('SUBSCRIBE', 'sip:meet-weekly@localhost').headers).toContainEqual([
      'Route',
      '<sip:orig@localhost;lr>',
    ]);
  });

  test('the asserted identity outranks From', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => text.replace(/^From:.*>/m, 'From: "Boss" <sip:boss@localhost>');
    alice.dial('bob');
    await pass();
    expect(bob.call.state.remote.uri).toBe('sip:alice@localhost');
  });

  test('a call from and to tel URIs works, and they come back as they were', async () => {
    const { alice, bob } = await twoSites({ clue: false });
    const numbers = [
      ['sip:alice@localhost', 'tel:+1-212-555-1111'],
      ['sip:bob@localhost', 'tel:+1-212-555-2222;ext=1'],
    ] as const;
    const swap = (from: 0 | 1) => (text: string) =>
      text.replace(/^(From|To|P-Asserted-Identity):.*/gm, (row) =>
        numbers.reduce((changed, pair) => changed.replace(pair[from], pair[1 - from]!), row),
      );
    [bob.line.incoming, bob.line.outgoing] = [swap(0), swap(1)];
    await connect(alice, bob);
    expect([bob.call.state.remote.user, bob.gets()]).toEqual(['+1-212-555-1111', PLAIN]);
    bob.call.hangUp();
    await pass();
    expect(headerOf(bob.line.lastSent('BYE'), 'To')).toContain('<tel:+1-212-555-1111>');
    expect(headerOf(bob.line.lastSent('100 INVITE'), 'To')).toBe('<tel:+1-212-555-2222;ext=1>');
    expect(phases(alice)).toEqual(['ended']);
  });

  test.each([
    ['SHA-256', 'sha256'],
    ['SHA-512-256', 'sha512-256'],
  ])('a %s digest registers, refreshes and calls', async (algorithm, nodeName) => {
    const hash = (...parts: string[]) => createHash(nodeName).update(parts.join(':')).digest('hex');
    const network = new Network();
    const line = network.line();
    line.outgoing = (text) => {
      const method = summary(text);
      if (method !== 'REGISTER' && method !== 'INVITE') return text;
      const given = (name: string) =>
        new RegExp(`\\b${name}="?([^",]*)`).exec(headerOf(text, 'Authorization') ?? '')?.[1] ?? '';
      const expected = hash(
        hash('alice', 'r', 'sésame'),
        'n',
        given('nc'),
        given('cnonce'),
        'auth',
        hash(method, text.split(' ')[1]!),
      );
      if (given('response') === expected) return text;
      const challenges = [algorithm, 'MD5'].map(
        (each) => `WWW-Authenticate: Digest realm="r", nonce="n", qop="auth", algorithm=${each}`,
      );
      line.inject(responseTo(text, 401, challenges));
      return null;
    };
    const alice = await openSite(network, 'alice', { line, account: { password: 'sésame' } });
    const bob = await openSite(network, 'bob');
    const states: string[] = [];
    alice.agent.on('registration', ({ type }) => states.push(type));
    await pass(1_300_000);
    await connect(alice, bob);
    expect([states, alice.agent.registration.type, ...phases(alice)]).toEqual([
      [],
      'registered',
      'connected',
    ]);
  });
});
