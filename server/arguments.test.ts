import { expect, it } from 'vitest';
import { parseCommand } from './arguments';

it.each([
  ['serve', { name: 'serve' }],
  ['serve --port=0 --host ::1 --config a.json', { name: 'serve', port: 0, host: '::1', config: 'a.json' }],
  ['inspect a.xml', { name: 'inspect', file: 'a.xml', screens: 3, json: false }],
  ['inspect --json a.xml --screens 1', { name: 'inspect', file: 'a.xml', screens: 1, json: true }],
  ['serve --help', { name: 'help' }],
  ['--version', { name: 'version' }],
])('reads: triptych %s', (line, command) => {
  expect(parseCommand(line.split(' '))).toEqual(command);
});

it.each([
  ['sevre', "Unknown command 'sevre'"],
  ['serve --prot 1', "'--prot'"],
  ['serve --port', '--port'],
  ['serve --port 80a', "--port must be a whole number from 0 to 65535, not '80a'"],
  ['serve --host=', '--host needs an address'],
  ['serve 8080', "Unexpected argument '8080'"],
  ['inspect', 'exactly one FILE'],
  ['inspect a.xml --screens 0', '--screens must be'],
])('explains what is wrong with: triptych %s', (line, message) => {
  expect(() => parseCommand(line.split(' '))).toThrow(message);
});
