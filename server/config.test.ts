import { expect, it } from 'vitest';
import { parseConfig } from './config';
import { parseLenientJson } from './lenient-json';
import { DEFAULT_LIMITS } from './limits';

const TEXT = `{
  // A comment with "quotes", and a comma,
  "port": 9000, /* another */
  "allowedOrigins": ["https://meet.example.test",],
  "iceServers": [{ "urls": "turn:turn.test", "username": "zoë", "credential": "/*,}*/" }],
}`;

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(TEXT, 'utf16le').swap16()],
])('reads comments and trailing commas in %s', (_, bytes) => {
  expect(parseConfig(parseLenientJson(bytes))).toMatchObject({
    version: 1,
    port: 9000,
    host: '127.0.0.1',
    domain: 'localhost',
    allowedOrigins: ['https://meet.example.test'],
    iceServers: [{ urls: 'turn:turn.test', username: 'zoë', credential: '/*,}*/' }],
    barred: [],
    limits: DEFAULT_LIMITS,
    logLevel: 'info',
  });
});

it.each([
  ['{ "version": 2 }', 'version: must be 1'],
  ['{ "port": 70000 }', 'port: must be a whole number'],
  ['{ "prot": 1 }', 'prot: unknown key'],
  ['{ "iceServers": [{ "urls": 1 }] }', 'iceServers[0].urls: must be'],
  ['{ "iceServers": [{ "urls": "turn:a.test" }] }', 'iceServers[0]: a TURN server needs'],
  ['{ "allowedOrigins": ["*"] }', 'allowedOrigins[0]: must be an origin'],
  ['{\n"port": 1\n"host": "a" }', 'on line 3'],
  ['{\n"host": "example.test",\n"port": NaN,\n"domain": "example.test" }', "token 'N' on line 3"],
  ['{ "host": "\xe9" }', 'save it as UTF-8'],
  ['{ "kiosks": { "defaults": { "pin": 1234 } } }', 'kiosks.defaults.pin: must be 4 to 12 digits'],
  ['{ "kiosks": { "rooms": { "a": { "allow": ["@"] } } } }', 'kiosks.rooms.a.allow[0]: must be an address'],
  ['{ "kiosks": { "rooms": { "a": { "room": { "version": 9 } } } } }', 'kiosks.rooms.a.room.version:'],
  ['{ "kiosks": { "rooms": { "a": {}, "A": {} } } }', 'kiosks.rooms.A: differs'],
  ['{ "kiosks": { "rooms": { "a@b": {} } } }', 'must be a user name'],
  ['', 'the file is empty'],
])('names what is wrong with %j', (text, message) => {
  expect(() => parseConfig(parseLenientJson(Buffer.from(text, 'latin1')))).toThrow(message);
});
