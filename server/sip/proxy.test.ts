import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { header, values } from './message';
import type { SipProxy } from './proxy';
import { createProxy, establish, Peer } from './testing/peer';
import { RINGING_TIMEOUT_MS, TRANSACTION_TIMEOUT_MS } from './transactions';

const BOB = 'sip:bob@localhost';
let proxy: SipProxy;
let alice: Peer;
let bob: Peer;

function online(user: string, contact?: string): Peer {
  const peer = new Peer(proxy, user, contact);
  peer.register();
  return peer;
}

beforeEach(() => {
  vi.useFakeTimers();
  proxy = createProxy();
  alice = new Peer(proxy, 'alice');
  bob = online('bob');
});

afterEach(() => {
  vi.runAllTimers();
  vi.useRealTimers();
  expect(proxy.usage().transactions, 'transactions left over').toBe(0);
});

describe('routing', () => {
  it('forwards with a Via, a Record-Route and one hop less, and returns the responses', () => {
    const sent = alice.request('INVITE', BOB, { Subject: 'Grüße, 世界' });
    const invite = bob.last('request');
    expect(invite.uri).toBe(bob.contact);
    expect(values(invite, 'Via')).toEqual([expect.stringContaining('WS localhost;'), header(sent, 'Via')]);
    expect(header(invite, 'Record-Route')).toMatch(/^<sip:.+@localhost;transport=ws;lr>$/);
    expect([header(invite, 'Max-Forwards'), header(invite, 'Subject')]).toEqual(['69', 'Grüße, 世界']);
    for (const status of [100, 180, 200, 200]) bob.respond(invite, status);
    expect(alice.inbox.flatMap((message) => values(message, 'Via'))).toEqual(
      Array(4).fill(header(sent, 'Via')),
    );
    expect(alice.take()).toEqual([100, 180, 200, 200]);
  });

  it.each<[string, string, Record<string, string>, number]>([
    ['INVITE', 'sip:carol@localhost', {}, 480],
    ['INVITE', 'sip:gone@gone.invalid', {}, 480],
    ['INVITE', 'sip:bob@other.test', {}, 404],
    ['INVITE', BOB, { Route: '<sip:localhost;lr>, <sip:other.test;lr>' }, 404],
    ['INVITE', 'tel:+15550100', {}, 416],
    ['INVITE', BOB, { 'Max-Forwards': '0' }, 483],
    ['INVITE', BOB, { 'Proxy-Require': 'sec-agree' }, 420],
    ['INVITE', BOB, { Route: '<' }, 400],
    ['INVITE', 'sip:localhost', {}, 405],
    ['CANCEL', BOB, {}, 481],
    ['OPTIONS', 'sip:localhost', {}, 200],
    ['OPTIONS', 'sip:127.0.0.1:8080', {}, 200],
  ])('answers %s %s %j itself with %i', (method, uri, fields, status) => {
    alice.request(method, uri, fields);
    expect([alice.take(), bob.take()]).toEqual([[status], []]);
  });

  it('finds a user whatever the case or escaping, by Contact, and behind a preloaded Route', () => {
    const zoe = online('zo%C3%AB');
    alice.request('MESSAGE', 'sip:%5AO%C3%8B@LOCALHOST');
    alice.request('REFER', `${zoe.contact};ob`);
    alice.request('WIBBLE', 'sip:zo%c3%ab@localhost', { Route: '<sip:127.0.0.1:8080;transport=ws;lr>' });
    expect(zoe.inbox.flatMap((message) => values(message, 'Route'))).toEqual([]);
    expect(zoe.take()).toEqual(['MESSAGE', 'REFER', 'WIBBLE']);
  });

  it('absorbs a repeated INVITE, and acknowledges a failure hop by hop', () => {
    const sent = alice.request('INVITE', BOB);
    alice.send(sent);
    const invite = bob.last('request');
    const busy = bob.respond(invite, 486);
    alice.follow(sent, 'ACK');
    const ack = bob.last('request');
    expect([ack.method, header(ack, 'To')]).toEqual(['ACK', header(busy, 'To')]);
    expect(values(ack, 'Via')).toEqual(values(invite, 'Via').slice(0, 1));
    expect([alice.take(), bob.take(), proxy.usage().transactions]).toEqual([[100, 100, 486], [], 0]);
  });

  it('ignores a response from a socket that the request did not go to', () => {
    alice.request('INVITE', BOB);
    online('carol').respond(bob.last('request'), 200);
    expect(alice.take()).toEqual([100]);
  });
});

describe('forking', () => {
  function ringBoth() {
    const desk = online('bob');
    alice.request('INVITE', BOB);
    const [toBob, toDesk] = [bob.last('request'), desk.last('request')];
    bob.respond(toBob, 180);
    desk.respond(toDesk, 180);
    alice.take();
    return { desk, toBob, toDesk };
  }

  it('cancels the others when one answers', () => {
    const { desk, toBob, toDesk } = ringBoth();
    bob.respond(toBob, 200);
    expect(header(desk.last('request'), 'Reason')).toBe('SIP;cause=200;text="Call completed elsewhere"');
    desk.respond(toDesk, 487);
    expect([alice.take(), bob.take(), desk.take()]).toEqual([[200], [], ['ACK']]);
  });

  it('passes on both answers when they cross', () => {
    const { desk, toBob, toDesk } = ringBoth();
    bob.respond(toBob, 200);
    desk.respond(toDesk, 200);
    expect(alice.take()).toEqual([200, 200]);
  });

  it('stops all ringing on a 6xx', () => {
    const { desk, toBob } = ringBoth();
    bob.respond(toBob, 603);
    expect([alice.take(), desk.take()]).toEqual([[], ['CANCEL']]);
  });

  it.each([
    [603, 487, 603],
    [480, 486, 486],
    [500, 404, 404],
    [486, 302, 302],
    [486, 415, 415],
    [503, 503, 500],
  ])('of %i and %i chooses %i', (first, second, best) => {
    const { desk, toBob, toDesk } = ringBoth();
    bob.respond(toBob, first);
    desk.respond(toDesk, second);
    expect(alice.take()).toEqual([best]);
  });

  it('gathers the challenges of all branches', () => {
    const { desk, toBob, toDesk } = ringBoth();
    bob.respond(toBob, 401, [['WWW-Authenticate', 'Digest realm="a"']]);
    desk.respond(toDesk, 401, [['WWW-Authenticate', 'Digest realm="b"']]);
    expect(values(alice.last('response'), 'WWW-Authenticate')).toEqual([
      'Digest realm="a"',
      'Digest realm="b"',
    ]);
  });
});

describe('giving up', () => {
  it('holds a CANCEL back until the callee has responded', () => {
    alice.follow(alice.request('INVITE', BOB), 'CANCEL');
    const invite = bob.last('request');
    expect([invite.method, alice.take()]).toEqual(['INVITE', [100, 200]]);
    bob.respond(invite, 180);
    const cancel = bob.last('request');
    bob.respond(cancel, 200);
    bob.respond(invite, 487);
    expect([cancel.method, alice.take(), bob.take()]).toEqual(['CANCEL', [180, 487], ['ACK']]);
  });

  it.each(['INVITE', 'OPTIONS'])('answers 408 when %s gets no response', (method) => {
    alice.request(method, BOB);
    vi.advanceTimersByTime(TRANSACTION_TIMEOUT_MS);
    expect(alice.last('response').status).toBe(408);
  });

  it('ends ringing after timer C, which each provisional response restarts', () => {
    alice.request('INVITE', BOB);
    const invite = bob.last('request');
    for (const status of [180, 183]) {
      bob.respond(invite, status);
      vi.advanceTimersByTime(RINGING_TIMEOUT_MS - 1);
    }
    expect(alice.take()).toEqual([100, 180, 183]);
    vi.advanceTimersByTime(1);
    bob.respond(invite, 487);
    expect([alice.take(), bob.take()]).toEqual([[408], ['CANCEL', 'ACK']]);
  });

  it('fails at once when the callee vanishes', () => {
    alice.request('INVITE', BOB);
    bob.close();
    expect(alice.take()).toEqual([100, 480]);
  });

  it('cancels when the caller vanishes', () => {
    alice.request('INVITE', BOB);
    bob.respond(bob.last('request'), 180);
    alice.close();
    expect(bob.take()).toEqual(['CANCEL']);
  });
});

describe('dialogs', () => {
  it('reaches both ends, registered or not, and no other device of theirs', () => {
    const [toBob, toAlice] = establish(alice, bob);
    const desk = online('bob');
    bob.register({ Expires: '0' });
    alice.inDialog(toBob, 'ACK');
    bob.inDialog(toAlice, 'BYE');
    expect([alice.take(), bob.take(), desk.take()]).toEqual([['BYE'], ['ACK'], []]);
  });

  it('answers 480 at once for a peer that has vanished', () => {
    const [toBob] = establish(alice, bob);
    bob.close();
    alice.inDialog(toBob, 'BYE');
    expect(alice.take()).toEqual([480]);
  });

  it('follows both ends to new sockets, whether the old ones closed or not', () => {
    alice.register();
    const [toBob, toAlice] = establish(alice, bob, 'INVITE', {
      From: '<sip:anonymous@anonymous.invalid>;tag=1',
    });
    alice.close();
    const [newAlice, newBob] = [online('alice', alice.contact), online('bob', bob.contact)];
    newAlice.inDialog(toBob, 'UPDATE');
    newBob.inDialog(toAlice, 'BYE');
    expect([newAlice.take(), newBob.take(), bob.take()]).toEqual([['BYE'], ['UPDATE'], []]);
  });

  it('outlives a restart of the server', () => {
    const [toBob] = establish(alice, bob);
    proxy = createProxy();
    bob = online('bob', bob.contact);
    online('alice', alice.contact).inDialog(toBob, 'BYE');
    expect(bob.take()).toEqual(['BYE']);
  });

  it('does not follow a Contact to another user', () => {
    const [toBob] = establish(alice, bob);
    const carol = online('carol', bob.contact);
    alice.inDialog(toBob, 'BYE');
    expect([bob.take(), carol.take()]).toEqual([['BYE'], []]);
  });

  it('record-routes a NOTIFY, which may set up the dialog', () => {
    const [, toAlice] = establish(alice, bob, 'SUBSCRIBE');
    bob.inDialog(toAlice, 'NOTIFY');
    expect(header(alice.last('request'), 'Record-Route')).toBe(toAlice.fields.Route);
  });

  it("takes a new request along a dialog's route to its unregistered end", () => {
    const [, toAlice] = establish(alice, bob);
    bob.request('REFER', toAlice.target, { Route: toAlice.fields.Route ?? '' });
    expect(alice.take()).toEqual(['REFER']);
  });
});
