import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MAX_MESSAGE_BYTES, parseMessage, serializeMessage } from './codec';
import { header, tagOf, values, type Header, type SipMessage } from './message';
import { parseAddress, split } from './syntax';

const REQUEST = [
  'MESSAGE sip:bob@localhost SIP/2.0',
  'v: SIP/2.0/WS a.invalid;branch=z9hG4bK1,',
  '\tSIP/2.0/WS b.invalid;branch=z9hG4bK2',
  'f: "Zoë \\"<世界>\\", ;tag=no" <sip:zoe@localhost;tag=no>;tag=1',
  'TO : sip:bob@localhost',
  'i: call',
  'CSeq: 1 MESSAGE',
  'l: 6',
  '',
  '世界',
].join('\r\n');

function read(data: string | Buffer): SipMessage {
  const parsed = parseMessage(Buffer.from(data));
  if (!parsed.ok) throw parsed.refusal;
  return parsed.message;
}

it('reads compact names, folded lines and quoted UTF-8 names', () => {
  const message = read(REQUEST);
  expect(values(message, 'Via')).toHaveLength(2);
  expect([tagOf(message, 'From'), tagOf(message, 'To'), header(message, 'Call-ID')]).toEqual([
    '1',
    undefined,
    'call',
  ]);
  expect(serializeMessage(message).toString()).toMatch(/\r\nContent-Length: 6\r\n\r\n世界$/);
});

it.each([
  ['bytes beyond Content-Length', `${REQUEST}\r\n`],
  ['no Content-Length', REQUEST.replace('l: 6\r\n', '')],
  ['leading line ends', `\r\n\r\n${REQUEST}`],
  ['bare line feeds', REQUEST.replaceAll('\r\n', '\n')],
])('accepts %s', (_, text) => {
  expect(read(text)).toEqual(read(REQUEST));
});

it.each([
  ['l: 6', 'l: 7', 400],
  ['l: 6', 'l: 6\r\nContent-Length: 0', 400],
  ['i: call', 'no colon', 400],
  ['i: call', 'i: call\rInjected: 1', 400],
  ['1 MESSAGE', '1 INVITE', 400],
  ['sip:bob@localhost SIP', 'sip:%zz@localhost SIP', 400],
  ['SIP/2.0\r', 'SIP/3.0\r', 505],
])('refuses %j changed to %j with %i', (from, to, status) => {
  expect(parseMessage(Buffer.from(REQUEST.replace(from, to)))).toMatchObject({ refusal: { status } });
});

it('refuses an oversized message in a way that its sender can match', () => {
  const parsed = parseMessage(Buffer.from(REQUEST.padEnd(MAX_MESSAGE_BYTES)));
  if (parsed.ok) throw new Error('The message was accepted');
  const response = read(serializeMessage(parsed.refusal.responseTo(parsed)));
  expect(response).toMatchObject({ status: 513 });
  expect(values(response, 'Via')).toEqual(values(read(REQUEST), 'Via'));
});

describe('properties', () => {
  const RUNS = { seed: 3261, numRuns: 1000 };
  const line = fc.string({ unit: 'grapheme' }).map((text) => text.trim());

  it('any header values and any body survive a round trip', () => {
    const headers = fc.array(line.map((value): Header => ['X-Any', value]));
    const base = read(REQUEST);
    const property = fc.property(headers, fc.uint8Array(), (extra, body) => {
      const message = { ...base, headers: [...base.headers, ...extra], body: Buffer.from(body) };
      expect(read(serializeMessage(message))).toEqual(message);
    });
    fc.assert(property, RUNS);
  });

  it('no display name can disturb a list of addresses', () => {
    const name = fc.string({ unit: fc.constantFrom(...'"\\<>,; aé') });
    const property = fc.property(fc.array(name), (names) => {
      const list = names.map((text, i) => `"${text.replace(/["\\]/g, '\\$&')}" <sip:${i}@a>;q=1`).join(', ');
      const expected = names.map((_, i) => ({ uri: `sip:${i}@a`, params: new Map([['q', '1']]) }));
      expect(split(list, ',').map(parseAddress)).toEqual(expected);
    });
    fc.assert(property, RUNS);
  });

  it('a damaged message is refused, or read the same way a second time', () => {
    const bytes = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\r\n :;,"<>\\%')));
    const edit = fc.tuple(fc.nat(REQUEST.length), fc.nat(4), fc.array(bytes, { maxLength: 4 }));
    const property = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
      const data = [...Buffer.from(REQUEST)];
      for (const [at, remove, insert] of edits) data.splice(at, remove, ...insert);
      const parsed = parseMessage(Buffer.from(data));
      if (parsed.ok) expect(read(serializeMessage(parsed.message))).toEqual(parsed.message);
      else expect(parsed.refusal.responseTo(parsed).status).toBeOneOf([400, 505]);
    });
    fc.assert(property, RUNS);
  });
});
