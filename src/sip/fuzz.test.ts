import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mutationsOf } from '../xml/testing/mutations';
import { addressOfRecord } from './address';
import { disguise, revealHead } from './disguise';
import { readNameAddress, writeNameAddress } from './header';
import { IncomingMessage, type IncomingRequest } from './message';
import { readReferral } from './refer';

const RUNS = { seed: 1, numRuns: 2000 };
const referral = (value: string) =>
  readReferral(new IncomingMessage((name) => (name === 'refer-to' ? [value] : []), '') as IncomingRequest);

it('reads any address, and writes its name on one line', () => {
  const samples = mutationsOf(
    '"Zoë \\"Z\\" <x>" <sip:z%C3%AB@a.test;lr>;tag=1;+sip.clue',
    'tel:+1-555;ext=2',
  );
  fc.assert(
    fc.property(samples, (text) => {
      const { name, uri } = readNameAddress(text);
      expect(addressOfRecord(uri)).toBeTypeOf('string');
      const written = writeNameAddress('sip:a@b', name);
      expect(written).not.toMatch(/[\r\n]/);
      expect(readNameAddress(written).uri).toBe('sip:a@b');
    }),
    RUNS,
  );
});

it('takes nothing from a Refer-To that could break out of a header field', () => {
  const samples = mutationsOf('"Bob" <sip:bob@a.test;method=BYE?Replaces=1%3Bto-tag%3D2%3Bfrom-tag%3D3>');
  fc.assert(
    fc.property(samples, (text) => {
      const { uri = '', replaces = '' } = referral(text) ?? {};
      expect(uri).not.toMatch(/[\s<>"]/);
      expect(replaces).not.toMatch(/\s/);
    }),
    RUNS,
  );
  expect(referral(`<sip:bob@a.test${'?'.repeat(3000)}>`)).toBeNull();
});

it('disguises a message without changing its body or its number of lines', () => {
  const head = 'REFER tel:+1555 SIP/2.0\r\nt: <tel:+1555;a=b>\r\nFrom: tel:+1666;tag=1\r\nr: <sip:a@b>';
  const body = '\r\n\r\nTo: <tel:+1>\r\nr: sip:41@tel.invalid';
  fc.assert(
    fc.property(mutationsOf(head), (text) => {
      const passed = revealHead(disguise(text + body));
      expect(passed.endsWith(body)).toBe(true);
      expect(passed.split('\n')).toHaveLength((text + body).split('\n').length);
    }),
    RUNS,
  );
});
