import { expect, it } from 'vitest';
import { createLogger } from './log';

function logged(fields: object): string {
  let text = '';
  createLogger('info', { write: (line) => void (text += line) }).info(fields, 'event');
  return text;
}

it.each([
  { password: 's3cret' },
  { request: { headers: { authorization: 'Digest s3cret' } } },
  { turn: { credential: 's3cret' } },
  { uri: 'sip:bob:s3cret@localhost' },
  { uri: 'sip:meet-a@localhost;guest=s3cret' },
  { uri: 'sip:conf-abcdef12345678s3cret@localhost' },
  { err: new Error('cannot open ws://localhost/bfcp?token=s3cret') },
  { cause: 'bad Proxy-Authorization: Digest username="bob", response="s3cret"\r\nTo: bob' },
])('hides the secret in %j', (fields) => {
  const line = logged(fields);
  expect(line).not.toContain('s3cret');
  expect(JSON.parse(line)).toMatchObject({ msg: 'event' });
});

it("keeps a user's text on its line, and away from the terminal", () => {
  const site = 'a"}\n{"msg":"forged"}\u001b[2J\u009b\u2028\u202e';
  const line = logged({ site });
  expect(line).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(line)).toMatchObject({ site, msg: 'event' });
});
