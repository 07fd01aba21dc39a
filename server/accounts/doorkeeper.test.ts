import { pino } from 'pino';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { guestLogin, guestUserOf } from '../../src/conference/guest';
import { authorize } from '../../src/sip/digest';
import { readPairs, splitOutside } from '../../src/sip/header';
import { header, rows, type SipResponse } from '../sip/message';
import { createProxy, establish, Peer } from '../sip/testing/peer';
import { meet } from '../../src/call/meeting';
import { Phone } from '../../src/call/phone';
import { FakePeer } from '../../src/call/testing/fake-peer';
import { chooser, offering, settle } from '../../src/call/testing/sites';
import { openWorld, uri } from '../focus/testing/world';
import { hashesOf } from './digest';
import { Doorkeeper, NONCE_LIFETIME_MS, type DoorkeeperOptions } from './doorkeeper';
import type { Accounts } from './file';
import { FREE_GUESSES } from './throttle';

const accountsOf = (...users: string[]): Accounts => ({
  realm: 'localhost',
  users: new Map(users.map((user) => [user, hashesOf(user, 'localhost', `${user}-pässword`)])),
});

let accounts: Accounts | undefined;
beforeEach(() => {
  vi.useFakeTimers();
  accounts = accountsOf('ann', 'bob', 'cat');
});
afterEach(() => void vi.useRealTimers());

const keeper = (options: Partial<DoorkeeperOptions> = {}) =>
  new Doorkeeper({
    domain: 'localhost',
    accounts: () => accounts,
    guestKey: () => undefined,
    logger: pino({ level: 'silent' }),
    ...options,
  });

/** The client's own digest code answers the first challenge, or with `-1` the last. */
function answer(challenge: SipResponse, username: string, password = `${username}-pässword`, which = 0) {
  const offer = rows(challenge, 'WWW-Authenticate', 'Proxy-Authenticate').at(which)![1];
  const [field, method] =
    challenge.status === 401
      ? (['Authorization', 'REGISTER'] as const)
      : (['Proxy-Authorization', 'INVITE'] as const);
  const parameters = readPairs(splitOutside(offer.slice(6), ','));
  return Object.fromEntries([
    authorize({ username, password }, { method, uri: 'sip:localhost' }, [{ field, parameters }])!,
  ]);
}

function guarded(options?: Partial<DoorkeeperOptions>) {
  const proxy = createProxy();
  const gate = (proxy.gate = keeper(options));
  const signIn = (user: string) => {
    const peer = new Peer(proxy, user);
    const ok = peer.register(answer(peer.register(), user));
    expect(ok.status).toBe(200);
    return Object.assign(peer, { ok });
  };
  return { proxy, gate, signIn };
}

describe('signing in', () => {
  test.each([
    ['SHA-256', 0],
    ['MD5', -1],
  ])('works with %s', (algorithm, which) => {
    const ann = new Peer(guarded().proxy, 'ann');
    const fields = answer(ann.register(), 'ann', undefined, which);
    expect(fields.Authorization).toContain(`algorithm=${algorithm}`);
    expect(ann.register(fields).status).toBe(200);
  });

  test('tells a wrong password from an unknown user in no way, and keeps to one’s own address', () => {
    const ann = new Peer(guarded().proxy, 'ann');
    const wrong = ann.register(answer(ann.register(), 'ann', 'wrong'));
    const unknown = ann.register(answer(ann.register(), 'nobody'));
    expect([wrong.status, header(wrong, 'Warning')]).toEqual([401, header(unknown, 'Warning')]);
    expect(ann.register(answer(ann.register(), 'bob')).status).toBe(403);
  });

  test('takes no answer on another connection, or after the nonce’s time', () => {
    const { proxy } = guarded();
    const ann = new Peer(proxy, 'ann');
    const fields = answer(ann.register(), 'ann');
    expect(new Peer(proxy, 'ann').register(fields).status).toBe(401);
    vi.advanceTimersByTime(NONCE_LIFETIME_MS);
    const stale = ann.register(fields);
    expect(header(stale, 'WWW-Authenticate')).toContain('stale=true');
    expect(ann.register(answer(stale, 'ann')).status).toBe(200);
  });

  test('is put off after wrong guesses, even with the right password', () => {
    const ann = new Peer(guarded().proxy, 'ann');
    for (let n = 0; n < FREE_GUESSES.pair; n++) ann.register(answer(ann.register(), 'ann', `guess-${n}`));
    const early = ann.register(answer(ann.register(), 'ann'));
    expect(early.status).toBe(503);
    vi.advanceTimersByTime(Number(header(early, 'Retry-After')) * 1000);
    expect(ann.register(answer(ann.register(), 'ann')).status).toBe(200);
  });

  test('is undone when the account is removed', () => {
    const { gate, signIn } = guarded();
    const [ann, bob] = [signIn('ann'), signIn('bob')];
    const token = `Bearer ${header(bob.ok, 'Access-Token')}`;
    expect([gate.vouchesFor('bob', token), gate.vouchesFor('ann', token)]).toEqual([true, false]);
    accounts = accountsOf('ann');
    ann.request('INVITE', uri('bob'));
    bob.request('INVITE', uri('ann'));
    expect([ann.take(), bob.take(), gate.vouchesFor('bob', token)]).toEqual([[480], [407], false]);
  });

  test('brings TURN credentials, and a registration that ends well before they do', () => {
    vi.setSystemTime(1_000_000_000_000);
    const { proxy, signIn } = guarded({ turn: { urls: 'turn:t.test', secret: 'north', ttl: 600 } });
    const { ok } = signIn('ann');
    // printf 1000000600:ann | openssl dgst -sha1 -hmac north -binary | base64
    expect(header(ok, 'Ice-Server')).toBe(
      '<turn:t.test>;username="1000000600:ann";credential="pzJwfNOtkUWF9ALS/HL+0cWDGgg="',
    );
    expect(header(ok, 'Contact')).toContain('expires=300');
    expect(header(new Peer(proxy, 'bob').register(), 'Ice-Server')).toBeUndefined();
  });
});

describe('requests', () => {
  test('pass unchallenged after a REGISTER, and otherwise once answered; no digest goes on', () => {
    const { proxy, signIn } = guarded();
    const [ann, bob, cat] = [signIn('ann'), signIn('bob'), new Peer(proxy, 'cat')];
    ann.request('INVITE', uri('bob'), { Authorization: 'Digest realm="elsewhere"' });
    expect(header(bob.last('request'), 'Authorization')).toBeUndefined();
    cat.request('INVITE', uri('bob'));
    expect(bob.take()).toEqual([]);
    cat.request('INVITE', uri('bob'), answer(cat.last('response'), 'cat'));
    expect(rows(bob.last('request'), 'P-Asserted-Identity', 'Proxy-Authorization')).toEqual([
      ['P-Asserted-Identity', '<sip:cat@localhost>'],
    ]);
  });

  test.each([
    ['<sip:cat@localhost>;tag=1', 403],
    ['<sip:ann@example.org>;tag=1', 403],
    ['<tel:+15550100>;tag=1', 403],
    ['<sip:ann@localhost><sip:cat@localhost>;tag=1', 400],
    ['<sip:anonymous@anonymous.invalid>;tag=1', 100],
  ])('from ann as %s get %i', (From, status) => {
    const { signIn } = guarded();
    const [ann] = [signIn('ann'), signIn('bob')];
    ann.request('INVITE', uri('bob'), { From });
    expect(ann.take()).toEqual([status]);
  });

  test.each([
    ['P-Asserted-Identity', '<sip:cat@localhost>'],
    ['P-Preferred-Identity', '<sip:cat@localhost>'],
    ['P-Preferred-Identity', '<sip:ann@localhost><sip:cat@localhost>'],
  ])('have %s: %s corrected', (name, value) => {
    const { signIn } = guarded();
    const [ann, bob] = [signIn('ann'), signIn('bob')];
    ann.request('INVITE', uri('bob'), { [name]: value });
    expect(header(bob.last('request'), 'P-Asserted-Identity')).toBe('<sip:ann@localhost>');
  });

  test('along a dialog’s route need an account too', () => {
    const { proxy, signIn } = guarded();
    const [ann, bob, stranger] = [signIn('ann'), signIn('bob'), new Peer(proxy, 'ann')];
    const [dialog] = establish(ann, bob);
    for (const method of ['BYE', 'ACK']) stranger.inDialog(dialog, method);
    expect([stranger.take(), bob.take()]).toEqual([[407], []]);
  });
});

describe('a guest', () => {
  async function invited() {
    const { network, focus } = openWorld();
    network.proxy.gate = keeper({ guestKey: (name) => focus.guestKey(name) });
    const { agent } = await network.agent('ann', { password: 'ann-pässword' });
    const setup = () => ({ peer: new FakePeer(), wishes: { ...offering('Ann', 1), choose: chooser(1) } });
    const connectFloor = () => ({ binaryType: '', send() {}, close() {}, addEventListener() {} });
    const ann = new Phone(agent, { setup, connectFloor, meet });
    ann.dial(uri('meet-weekly'));
    await settle();
    const key = ann.meeting!.state.guestKey!;
    const arrive = (secret: string, password = key, user = guestUserOf(secret)) => {
      const peer = new Peer(network.proxy, user);
      const { status } = peer.register(answer(peer.register(), guestLogin('meet-weekly', secret), password));
      return Object.assign(peer, { status });
    };
    return { network, ann, key, arrive, setup, connectFloor };
  }

  test('joins with the key, and sees the roster', async () => {
    const { network, key, setup, connectFloor } = await invited();
    const account = { name: 'Gil', authUser: guestLogin('meet-weekly', 's'), password: key };
    const guest = new Phone((await network.agent(guestUserOf('s'), account)).agent, {
      setup,
      connectFloor,
      meet,
    });
    guest.dial(uri('meet-weekly'));
    await settle();
    expect(guest.meeting?.state.participants.map(({ name }) => name)).toEqual(['ann', 'Guest: Gil']);
    guest.meeting!.setHand(uri(guestUserOf('s')), true);
    await settle();
    expect(guest.meeting!.state.participants.map(({ handRaised }) => handRaised)).toEqual([false, true]);
  });

  test('needs the key, and has no name but its own', async () => {
    const { arrive, key } = await invited();
    const tries = [arrive('s', 'wrong'), arrive('s', key, 'bob'), arrive('s', key, guestUserOf('other'))];
    expect(tries.map(({ status }) => status)).toEqual([401, 403, 403]);
  });

  test('reaches nothing else, invites nobody, and cannot be called', async () => {
    const { ann, arrive } = await invited();
    const guest = arrive('s');
    ann.dial(uri(guest.user));
    await settle();
    for (const user of ['ann', 'meet-other', 'conference-factory']) guest.request('INVITE', uri(user));
    guest.request('REFER', uri('meet-weekly'), { 'Refer-To': `<${uri('ann')}>` });
    guest.request('BYE', uri('ann'), { To: `<${uri('ann')}>;tag=1` });
    expect(guest.take()).toEqual([403, 403, 403, 403, 403]);
  });

  test('is out when the conference ends, and stays out of the next of that name', async () => {
    const { ann, arrive } = await invited();
    const guest = arrive('s');
    ann.call!.hangUp();
    await settle();
    guest.request('INVITE', uri('meet-weekly'));
    expect(guest.take()).toEqual([407]);
    ann.dial(uri('meet-weekly'));
    await settle();
    expect(arrive('s').status).toBe(401);
  });
});
