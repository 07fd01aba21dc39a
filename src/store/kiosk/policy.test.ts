import { expect, it } from 'vitest';
import { admits } from './policy';

const allow = [' Ann ', 'Bob <sip:bob@Example.org>', '+44 20 7946-0000', '@'];

it.each([
  ['sip:ann@localhost', true],
  ['sips:ANN@localhost;transport=ws', true],
  ['sip:bob@example.org', true],
  ['tel:+442079460000', true],
  ['sip:ann@example.org', false],
  ['sip:joann@localhost', false],
  ['@', false],
  [undefined, false],
])('judges %s by the list', (asserted, admitted) => {
  expect(admits({ answer: 'list', allow }, asserted, 'localhost')).toBe(admitted);
  expect(admits({ answer: 'anyone', allow }, asserted, 'localhost')).toBe(true);
  expect(admits({ answer: 'ask', allow }, asserted, 'localhost')).toBe(false);
});
