import { createRequire } from 'node:module';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { IncomingRequest, Outcome } from './message';
import { SipSocket } from './socket';
import { md5Authorization, Stack } from './stack';
import { headerOf, Network, pass, responseTo, summary } from './testing/network';

// Each test pins one thing that stack.ts takes from inside JsSIP.

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function started() {
  const line = new Network().line();
  line.outgoing = () => null;
  const socket = new SipSocket('ws://localhost/sip', line.connect);
  const stack = new Stack({ socket, uri: 'sip:a@localhost', features: [] });
  const requests: IncomingRequest[] = [];
  stack.on('request', (request) => requests.push(request));
  stack.start();
  await pass();
  return { stack, line, requests };
}

const request = (method: string) =>
  [
    `${method} sip:someone-else@localhost;x=%41 SIP/2.0`,
    'Via: SIP/2.0/WS localhost;branch=z9hG4bK1',
    'f: <sip:b@localhost>;tag=1',
    't: <sip:a@localhost>',
    'i: call',
    'k: one, two',
    `CSeq: 7 ${method}`,
    '\r\n',
  ].join('\r\n');

const invite = {
  method: 'INVITE',
  uri: 'sip:B@Host;X',
  from: '<sip:a@h>;tag=1',
  to: '<sip:b@h>',
  callId: 'c',
  cseq: 3,
  headers: [['Route', '<sip:r;lr>'] as const],
};

test('the version is the one that these internals were read from', () => {
  expect(createRequire(import.meta.url)('jssip/package.json').version).toBe('3.13.8');
});

test('a request for any user is handed over once, inside a server transaction', async () => {
  const { line, requests } = await started();
  line.inject(request('INVITE'));
  line.inject(request('INVITE'));
  await pass();
  expect(requests.map(({ uri, branch, cseq }) => [uri, branch, cseq])).toEqual([
    ['sip:someone-else@localhost;x=%41', 'z9hG4bK1', 7],
  ]);
  expect(requests[0]!.list('supported')).toEqual(['one', 'two']);
  requests[0]!.reply(486, { body: { type: 'text/plain', content: 'é' } });
  expect(line.sent.map(summary)).toEqual(['100 INVITE', '486 INVITE']);
  expect(headerOf(line.sent[1]!, 'Content-Length')).toBe('2');
});

test('a response goes over the next socket when its own has closed', async () => {
  const { line, requests } = await started();
  line.inject(request('INVITE'));
  await pass();
  line.cut();
  await pass(5000);
  requests[0]!.reply(200);
  expect(summary(line.sent.at(-1)!)).toBe('200 INVITE');
});

test('a client transaction makes its own CANCEL and ACK from our request', async () => {
  const { stack, line } = await started();
  const outcomes: Outcome[] = [];
  const transaction = stack.send(invite, (outcome) => outcomes.push(outcome));
  line.inject(responseTo(line.sent[0]!, 180));
  await pass();
  transaction.cancel();
  line.inject(responseTo(line.sent[0]!, 487));
  await pass();
  expect(line.sent.map((text) => text.split('\r\n')[0])).toEqual(
    ['INVITE', 'CANCEL', 'ACK'].map((method) => `${method} sip:B@Host;X SIP/2.0`),
  );
  expect(new Set(line.sent.map((text) => `${headerOf(text, 'Via')} ${headerOf(text, 'Route')}`)).size).toBe(
    1,
  );
  expect(outcomes).toMatchObject([{ response: { status: 180 } }, { response: { status: 487 } }]);
});

test('a client transaction times out, or fails with its socket', async () => {
  const { stack, line } = await started();
  const outcomes: Outcome[] = [];
  stack.send({ ...invite, method: 'OPTIONS' }, (outcome) => outcomes.push(outcome));
  await pass(32_000);
  stack.send(invite, (outcome) => outcomes.push(outcome));
  line.cut(1009);
  await pass();
  expect(outcomes).toEqual([{ type: 'timeout' }, { type: 'transport-error', oversized: true }]);
});

test('the digest takes a challenge as plain parameters', () => {
  const challenge = new Map(Object.entries({ realm: 'r', nonce: 'n', qop: 'auth', algorithm: 'md5' }));
  expect(md5Authorization({ username: 'u', password: 'p' }, invite, challenge)).toMatch(
    /^Digest .*username="u".*uri="sip:B@Host;X".*qop=auth,/,
  );
});
