import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ACCOUNT_KEY, loadAccount, savedLogin, saveLogin } from './saved-account';
import { formOf, readForm } from './server-form';

const stored = new Map<string, string>();
beforeEach(() => {
  stored.clear();
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => stored.get(key) ?? null,
    setItem: stored.set.bind(stored),
  });
});
afterEach(() => void vi.unstubAllGlobals());

const server = { webSocket: 'wss://a.test/', domain: 'a.test' };

test('a saved password is for one WebSocket, domain and user', () => {
  saveLogin(server, 'Ann', { password: 'secret' });
  expect(savedLogin(server, 'ann')).toEqual({ password: 'secret' });
  expect(savedLogin(server, 'bob')).toBeUndefined();
  expect(savedLogin({ ...server, webSocket: 'wss://b.test/' }, 'ann')).toBeUndefined();
  expect(savedLogin({ ...server, domain: 'b.test' }, 'ann')).toBeUndefined();
  saveLogin(server, 'ann', undefined);
  expect(stored.get(ACCOUNT_KEY)).not.toContain('secret');
});

test('what a newer release saved is left alone, and what is damaged is copied', () => {
  stored.set(ACCOUNT_KEY, '{"version":2}');
  expect([saveLogin(server, 'ann', { password: 'x' }), stored.get(ACCOUNT_KEY)]).toEqual([
    'newer',
    '{"version":2}',
  ]);
  stored.set(ACCOUNT_KEY, '{');
  saveLogin(server, 'ann', { password: 'x' });
  expect([loadAccount().fault, stored.get(`${ACCOUNT_KEY}.damaged`)]).toEqual([undefined, '{']);
});

const form = {
  ...formOf(null, ''),
  ...server,
  factory: 'conf',
  ice: [{ url: 'turn:t.test', username: 'u', credential: 'c' }],
};

test('the settings page shows what it saved', () => {
  const read = readForm(form, true);
  expect(read.ok && [read.config.conferenceFactory, formOf(read.config, '')]).toEqual([
    'sip:conf@a.test',
    form,
  ]);
});

test.each([
  [{ webSocket: 'a.test' }, { webSocket: 'webSocket' }],
  [{ webSocket: 'ws://a.test' }, { webSocket: 'insecure' }],
  [
    { domain: 'a b', user: 'x@y' },
    { domain: 'domain', user: 'user' },
  ],
  [{ ice: [{ url: 'turn:t.test', username: '', credential: '' }] }, { 0: 'iceLogin' }],
  [{ ice: [{ url: 'stun:t.test:99999', username: '', credential: '' }] }, { 0: 'iceUrl' }],
])('the settings page refuses %j', (change, faults) => {
  expect(readForm({ ...form, ...change }, true)).toEqual({ ok: false, faults });
});
