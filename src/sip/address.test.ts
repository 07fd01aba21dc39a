import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addressOfRecord, escapeUser, parseAddress, userFromName, userOf } from './address';
import { readNameAddress, writeNameAddress } from './header';

const seeded = { seed: 7, numRuns: 500 };
const anyText = fc.string({ unit: 'binary' });

test.each([
  ['bob', 'sip:bob@example.org'],
  ['  Bob \n', 'sip:bob@example.org'],
  ['\u200bbob\u00a0', 'sip:bob@example.org'],
  ['Board Room', 'sip:board-room@example.org'],
  ['SIP: bob @ Example.ORG', 'sip:bob@example.org'],
  ['<sip:bob@other.net:5070;transport=tcp>', 'sip:bob@other.net:5070;transport=tcp'],
  ['"Bob <B>" <sip:Bob@Other.net>', 'sip:Bob@other.net'],
  ['Bob Smith <bob@other.net>', 'sip:bob@other.net'],
  ['zoë', 'sip:zo%C3%AB@example.org'],
  ['+1 (212) 555–2222', 'sip:+12125552222@example.org;user=phone'],
  ['tel:+44 (0)20 7946-0000', 'sip:+442079460000@example.org;user=phone'],
  ['10 01', 'sip:1001@example.org'],
])('%j is read as %s', (text, uri) => {
  expect(parseAddress(text, 'example.org')).toEqual({ ok: true, uri });
});

test.each(['a@b@c', 'bob@', '@host', 'https://example.org/x', 'tel:abc', 'bob@h\r\nVia: x', 'x'.repeat(600)])(
  '%j is refused',
  (text) => expect(parseAddress(text, 'example.org')).toEqual({ ok: false, reason: 'malformed' }),
);

test('whatever is accepted can stand in a request line, and reads the same again', () => {
  const typed = fc.oneof(
    anyText,
    fc.stringMatching(/^(sip:|tel:)?[a-zA-Z0-9 +%<>";.-]{0,12}(@[a-z.]{1,5})?$/),
  );
  fc.assert(
    fc.property(typed, (text) => {
      const parsed = parseAddress(text, 'example.org');
      if (parsed.ok) expect(parsed.uri).toMatch(/^sip:[!-~]+@[!-~]+$/);
      if (parsed.ok) expect(readNameAddress(writeNameAddress(parsed.uri)).uri).toBe(parsed.uri);
    }),
    seeded,
  );
});

test('the user made of any name can be called by that user name', () => {
  fc.assert(
    fc.property(anyText, (name) => {
      const user = userFromName(name);
      expect(userOf(`sip:${escapeUser(user)}@h`)).toBe(user);
    }),
    seeded,
  );
  expect(userFromName(' Zoë  Müller! ')).toBe('zoë-müller');
});

test('any display name survives a header field', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (name) => {
      const read = readNameAddress(`${writeNameAddress('sip:a@b;lr', name)};tag=1`);
      expect([read.name, read.uri, read.parameters.get('tag')]).toEqual([name, 'sip:a@b;lr', '1']);
    }),
    seeded,
  );
});

test('spellings of one address compare equal', () => {
  expect(addressOfRecord('sips:B%6Fb@Example.org;gr=1')).toBe(addressOfRecord('sip:bob@example.org'));
});
