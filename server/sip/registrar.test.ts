import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { header, values } from './message';
import type { SipProxy } from './proxy';
import { MAX_CONTACTS_PER_USER } from './registrar';
import { createProxy, Peer } from './testing/peer';

let proxy: SipProxy;
let bob: Peer;

beforeEach(() => {
  vi.useFakeTimers();
  proxy = createProxy();
  bob = new Peer(proxy, 'bob');
});
afterEach(() => void vi.useRealTimers());

const contacts = () => values(bob.register({ Contact: '' }), 'Contact');

it('echoes the parameters of a Contact', () => {
  const contact = `<${bob.contact}>;+sip.clue;+sip.instance="<urn:uuid:1>";methods="INVITE,BYE"`;
  expect(header(bob.register({ Contact: contact, Expires: '60' }), 'Contact')).toBe(`${contact};expires=60`);
});

it('prefers the parameter to the header, and grants an hour at most', () => {
  bob.register({ Contact: '<sip:a@a.invalid>;expires=5, sip:b@b.invalid', Expires: '99999' });
  expect(contacts()).toEqual(['<sip:a@a.invalid>;expires=5', '<sip:b@b.invalid>;expires=3600']);
});

it('lets a binding expire unless it is refreshed', () => {
  bob.register({ Expires: '10' });
  vi.advanceTimersByTime(9000);
  bob.register({ Expires: '10' });
  vi.advanceTimersByTime(9000);
  expect(contacts()).toEqual([`<${bob.contact}>;expires=1`]);
  vi.advanceTimersByTime(1000);
  expect(contacts()).toEqual([]);
});

it('removes one binding, those of a closed socket, or all', () => {
  const [desk, laptop] = [new Peer(proxy, 'bob'), new Peer(proxy, 'BOB')];
  for (const peer of [bob, desk, laptop]) peer.register();
  bob.register({ Expires: '0' });
  desk.close();
  expect(contacts()).toEqual([`<${laptop.contact}>;expires=3600`]);
  bob.register({ Contact: '*', Expires: '0' });
  expect(contacts()).toEqual([]);
});

it('keeps a binding that has moved when its old socket closes', () => {
  const old = new Peer(proxy, 'bob', bob.contact);
  old.register();
  bob.register();
  old.close();
  expect(contacts()).toHaveLength(1);
});

const tooMany = Array.from({ length: MAX_CONTACTS_PER_USER }, (_, i) => `<sip:${i}@a.invalid>`).join();

it.each<[string, Record<string, string>, number]>([
  ['a wildcard that does not remove', { Contact: '*' }, 400],
  ['one bad Contact among good ones', { Contact: '<sip:a@a.invalid>, <mailto:a@b>' }, 400],
  ['another domain', { To: '<sip:bob@other.test>' }, 404],
  ['an old CSeq', { CSeq: '1 REGISTER', Expires: '0' }, 500],
  ['an unknown extension', { Require: 'sec-agree' }, 420],
  ['too many contacts', { Contact: tooMany }, 403],
])('refuses %s and changes nothing', (_, fields, status) => {
  bob.register();
  expect(bob.register(fields).status).toBe(status);
  expect(contacts()).toEqual([`<${bob.contact}>;expires=3600`]);
});
