import { createHash } from 'node:crypto';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { connect, inCall, openSite, twoSites, type Site } from '../call/testing/sites';
import { bodyOf, headerOf, Network, pass, responseTo, summary } from './testing/network';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const causeAt = ({ call }: Site) =>
  call.state.phase.type === 'ended' ? call.state.phase.cause : call.state.phase.type;

describe('setting up and ending', () => {
  test('a call rings, is answered and is hung up, and leaves nothing behind', async () => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass();
    expect(alice.call.state.phase).toEqual({ type: 'calling', alerting: true });
    bob.call.answer();
    await pass(8000);
    bob.call.hangUp();
    await pass();
    expect([causeAt(alice), causeAt(bob)]).toEqual([
      { type: 'hung-up', by: 'remote' },
      { type: 'hung-up', by: 'local' },
    ]);
    expect([alice.peer.closed, bob.peer.closed]).toEqual([true, true]);
    expect(alice.agent.dialogs.size + bob.agent.dialogs.size).toBe(0);
  });

  test('+sip.clue is a Contact header parameter of REGISTER and of every INVITE and its responses', async () => {
    const { alice, bob } = await inCall();
    const messages = [...alice.line.sent, ...bob.line.sent].filter((text) =>
      /^(REGISTER|INVITE|(180|200) INVITE)$/.test(summary(text)),
    );
    expect(messages.length).toBeGreaterThan(8);
    for (const text of messages) expect(headerOf(text, 'Contact')).toMatch(/>.*;\+sip\.clue(;|$)/);
  });

  test('a call is declined', async () => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass();
    bob.call.hangUp();
    await pass();
    expect(causeAt(alice)).toEqual({ type: 'declined', by: 'remote' });
  });

  test('a call to someone who is not online says so', async () => {
    const { alice } = await twoSites();
    alice.dial('carol');
    await pass();
    expect(causeAt(alice)).toEqual({ type: 'offline', status: 480 });
  });

  test.each([4, 8, 200])('a call is cancelled after %i ms', async (ms) => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass(ms);
    alice.call.hangUp();
    await pass();
    expect(alice.line.story()).toEqual(['INVITE', 'CANCEL', 'ACK']);
    expect(causeAt(bob)).toEqual({ type: 'cancelled', by: 'remote' });
  });

  test('an answer that crosses the CANCEL is acknowledged and hung up', async () => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass();
    bob.call.answer();
    await pass(2);
    alice.call.hangUp();
    await pass();
    expect(alice.line.story()).toEqual(['INVITE', 'CANCEL', 'ACK', 'BYE']);
    expect(causeAt(bob)).toEqual({ type: 'hung-up', by: 'remote' });
  });

  test('the called side holds its BYE back until the ACK', async () => {
    const { alice, bob } = await twoSites();
    alice.dial('bob');
    await pass();
    bob.call.answer();
    await pass(4);
    bob.call.hangUp();
    expect(bob.line.story()).toEqual(['180 INVITE', '200 INVITE']);
    await pass();
    expect(causeAt(alice)).toEqual({ type: 'hung-up', by: 'remote' });
  });

  test('all devices of a user ring, and the others stop when one answers', async () => {
    const { network, alice, bob } = await twoSites();
    const laptop = await openSite(network, 'bob');
    await connect(alice, laptop);
    expect([causeAt(alice), causeAt(laptop), causeAt(bob)]).toEqual([
      'connected',
      'connected',
      { type: 'answered-elsewhere' },
    ]);
  });

  test('a lost 200 is sent again, and without any ACK the call ends', async () => {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) =>
      summary(text) === 'ACK' || headerOf(text, 'To')!.includes('tag=') ? null : text;
    await connect(alice, bob);
    expect(bob.line.story().filter((entry) => entry === '200 INVITE').length).toBeGreaterThan(3);
    await pass(30_000);
    expect(causeAt(bob)).toEqual({ type: 'connection-lost' });
  });

  test.each(['Zoë Müller', '山田 太郎', '🙂 "Ann" <b> \\ ;tag=x, y'])(
    'fault 18: the name %s arrives as typed',
    async (name) => {
      const { alice, bob } = await inCall({ account: { name } });
      expect(bob.call.state.remote.name).toBe(name);
      expect(causeAt(alice)).toBe('connected');
    },
  );

  test('a name cannot add a header field', async () => {
    const { alice } = await inCall({ account: { name: 'A\r\nSubject: x' } });
    expect(headerOf(alice.line.lastSent('INVITE'), 'Subject')).toBeUndefined();
  });
});

describe('requests from other agents', () => {
  /** Sends Bob a changed copy of a first INVITE, and returns his final response. */
  async function ask(change: (invite: string) => string) {
    const { alice, bob } = await twoSites();
    alice.line.outgoing = (text) => (summary(text) === 'INVITE' ? change(text) : text);
    alice.dial('bob');
    await pass();
    return bob.line.sent.at(-1)!;
  }

  test('OPTIONS is answered with what the agent supports', async () => {
    const response = await ask((text) => text.replaceAll(/INVITE(?=\s)/g, 'OPTIONS'));
    expect(summary(response)).toBe('200 OPTIONS');
    expect(headerOf(response, 'Allow')).toContain('UPDATE');
    expect(headerOf(response, 'Contact')).toContain('+sip.clue');
  });

  test.each([
    ['180 INVITE', 'application/sdp', 'Application/SDP; charset=utf-8'],
    ['415 INVITE', 'application/sdp', 'text/plain'],
    ['420 INVITE', 'Supported:', 'Require: sec-agree\r\nSupported:'],
    ['405 PUBLISH', /INVITE(?=\s)/g, 'PUBLISH'],
  ])('%s answers a request with %s changed', async (expected, from, to) => {
    expect(summary(await ask((text) => text.replaceAll(from, to)))).toBe(expected);
  });

  test('an UPDATE with an offer is answered, with the feature tag', async () => {
    const { alice, bob } = await inCall();
    const offer = alice.line.lastSent('INVITE');
    alice.line.outgoing = (text) =>
      summary(text) === 'BYE'
        ? offer.replaceAll(/INVITE(?=\s)/g, 'UPDATE').replace(/CSeq: \d+/, 'CSeq: 99')
        : text;
    alice.call.hangUp();
    await pass();
    const response = bob.line.lastSent('200 UPDATE');
    expect(headerOf(response, 'Contact')).toContain('+sip.clue');
    expect(bodyOf(response)).toContain('a=group:CLUE');
  });
});

describe('digest authentication', () => {
  const md5 = (...parts: string[]) => createHash('md5').update(parts.join(':')).digest('hex');

  /** A server in the path that challenges every REGISTER, INVITE and BYE, and checks the digest itself. */
  async function guarded(password: string) {
    const network = new Network();
    const line = network.line();
    line.outgoing = (text) => {
      const method = summary(text);
      if (!['REGISTER', 'INVITE', 'BYE'].includes(method)) return text;
      const [status, ask, field] =
        method === 'REGISTER'
          ? [401, 'WWW-Authenticate', 'Authorization']
          : [407, 'Proxy-Authenticate', 'Proxy-Authorization'];
      const given = (name: string) =>
        new RegExp(`\\b${name}="?([^",]*)`).exec(headerOf(text, field) ?? '')?.[1] ?? '';
      const secret = md5('alice', 'test', 'sésame');
      if (
        given('response') ===
        md5(secret, 'n1', given('nc'), given('cnonce'), 'auth', md5(method, text.split(' ')[1]!))
      ) {
        return text;
      }
      line.inject(
        responseTo(text, status, [`${ask}: Digest realm="test", nonce="n1", qop="auth", algorithm=MD5`]),
      );
      return null;
    };
    return {
      alice: await openSite(network, 'alice', { line, account: { password } }),
      bob: await openSite(network, 'bob'),
    };
  }

  test('registers, calls, re-offers and hangs up with the right password', async () => {
    const { alice, bob } = await guarded('sésame');
    expect(alice.agent.registration).toEqual({ type: 'registered' });
    await connect(alice, bob);
    expect(bob.gets()).toEqual(['AC0', 'VC0', 'VC1', 'VC2']);
    alice.call.hangUp();
    await pass();
    expect(causeAt(bob)).toEqual({ type: 'hung-up', by: 'remote' });
  });

  test.each(['wrong', ''])('fails once, and does not loop, with the password "%s"', async (password) => {
    const { alice } = await guarded(password);
    alice.dial('bob');
    await pass(60_000);
    expect(alice.agent.registration).toEqual({ type: 'failed', reason: 'credentials' });
    expect(causeAt(alice)).toEqual({ type: 'forbidden', status: 407 });
    expect(alice.line.sent.length).toBeLessThan(8);
  });
});

test('the agent registers again after its socket closes', async () => {
  const { agent, line } = await new Network().agent('alice');
  const states: string[] = [];
  agent.on('registration', ({ type }) => states.push(type));
  line.cut();
  await pass(5000);
  agent.stop();
  expect(states).toEqual(['registering', 'registered', 'offline']);
});
