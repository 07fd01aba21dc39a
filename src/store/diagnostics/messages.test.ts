import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AttributeType, encodeMessage, Primitive } from '../../floor/codec';
import type { Traced } from '../trace';
import { textOf, titleOf, withoutCredentials } from './messages';

const traced = (protocol: Traced['protocol'], data: Traced['data']): Traced => ({
  id: 1,
  at: 0,
  way: 'in',
  protocol,
  data,
});

test.each([
  'Authorization: Digest username="ann", response="SECRET"',
  'proxy-authorization : Digest username="ann",\r\n response="SECRET"',
  'Access-Token: SECRET',
  'Ice-Server: <turn:relay.example>;username="1:ann";credential="SECRET"',
  'a=ice-pwd:SECRET',
  'a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:SECRET',
  'a=websocket-uri:ws://localhost/bfcp?token=SECRET',
  '<uri>sip:meet-weekly:SECRET@localhost</uri>',
])('%s loses its secret, and the lines around it stay', (line) => {
  const text = withoutCredentials(`Via: SIP/2.0/WS a.invalid\r\n${line}\r\nTo: <sip:bob@localhost:5060>\r\n`);
  expect(text).not.toContain('SECRET');
  expect(text).toMatch(/^Via: SIP\/2.0\/WS a.invalid\r\n.*\[hidden\].*\r\nTo: <sip:bob@localhost:5060>\r\n$/);
});

test('chat and keys are left out', () => {
  for (const method of ['MESSAGE', 'INFO'])
    expect(withoutCredentials(`${method} sip:b SIP/2.0\r\n\r\n12\r\n\r\n34`)).toBe(
      `${method} sip:b SIP/2.0\r\n\r\n[hidden]`,
    );
});

test('each protocol gives its messages a title', () => {
  const attributes = [{ type: AttributeType.floorId, value: Uint8Array.of(0, 1), children: [] }];
  const request = encodeMessage({
    primitive: Primitive.floorRequest,
    conferenceId: 7,
    transactionId: 2,
    userId: 3,
    attributes,
  });
  expect(titleOf(traced('SIP', 'SIP/2.0 200 OK\r\nCSeq: 2 INVITE\r\n\r\nv=0\r\n'))).toBe(
    '200 OK (INVITE) + SDP',
  );
  expect(titleOf(traced('CLUE', '<ns2:configure protocol="CLUE"/>'))).toBe('configure');
  expect(textOf(traced('BFCP', request))).toBe(
    'FloorRequest\nconference 7, transaction 2, user 3\nFloorId: 00 01',
  );
});

test('any bytes can be shown', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => void expect(titleOf(traced('BFCP', bytes))).not.toBe('')),
    { seed: 1 },
  );
});
