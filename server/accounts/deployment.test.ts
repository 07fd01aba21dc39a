import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { get } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseConfig, type ConfigInput } from '../config';
import { serve } from '../serve';
import { generatedCertificate } from '../tls';
import { createEntrance } from './entrance';
import { exposureOf } from './exposure';
import { accountsFile, followAccounts } from './file';
import { userCommand } from './user-command';

let dataDir: string;
beforeEach(() => void (dataDir = mkdtempSync(join(tmpdir(), 'triptych-'))));
afterEach(() => rmSync(dataDir, { recursive: true }));

const add = (user: string, password = 'correct horse') =>
  userCommand({ action: 'add', user, dataDir }, async () => password);
const exposure = (host: string, config: ConfigInput = {}) =>
  exposureOf(parseConfig({ dataDir, ...config }), host);
const PROXIED = { behindProxy: true, publicUrl: 'https://meet.test/video/' };

test('accounts are hashes in a private file, and a running server follows it', async () => {
  const file = accountsFile(dataDir);
  const onFault = vi.fn();
  const current = followAccounts(file, onFault);
  const users = () => [...(current()?.users.keys() ?? [])];
  expect(current()).toBeUndefined();
  await Promise.all([add('Ann'), add('bob')]);
  expect(await userCommand({ action: 'list', dataDir })).toBe('ann\nbob');
  expect(readFileSync(file, 'utf8')).not.toContain('horse');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  await userCommand({ action: 'remove', user: 'bob', dataDir });
  expect(users()).toEqual(['ann']);

  writeFileSync(file, '{"version":2}');
  expect(users()).toEqual(['ann']);
  expect(onFault).toHaveBeenCalledOnce();
  await expect(add('cat')).rejects.toThrow('version: must be 1');
  rmSync(file);
  expect(users()).toEqual(['ann']);
});

test.each([
  ['a b', 'correct horse', 'A user name is'],
  ['meet-x', 'correct horse', 'reserved'],
  ['guest-1', 'correct horse', 'reserved'],
  ['ann', 'short', '8 to 256'],
])('the user "%s" with "%s" is refused', (user, password, message) =>
  expect(add(user, password)).rejects.toThrow(message),
);

test('others can reach the server only with accounts or --open, and directly only over TLS', async () => {
  expect(await exposure('127.0.0.1')).toMatchObject({ open: false, certificate: undefined });
  await expect(exposure('0.0.0.0')).rejects.toThrow('--open');
  await expect(exposure('127.0.0.1', PROXIED)).rejects.toThrow('--open');
  await expect(exposure('127.0.0.1', { behindProxy: true })).rejects.toThrow('publicUrl');
  expect((await exposure('0.0.0.0', { open: true })).open).toBe(true);
  await add('ann');
  const { open, certificate, knows } = await exposure('0.0.0.0', { domain: 'room.test' });
  expect([open, certificate?.cert]).toEqual([false, expect.stringContaining('BEGIN CERTIFICATE')]);
  expect(['room.test', '192.0.2.1', 'rebound.test'].map(knows)).toEqual([true, true, false]);
  expect((await exposure('0.0.0.0', PROXIED)).certificate).toBeUndefined();
});

test('a generated certificate is kept until it lacks a name', async () => {
  const first = await generatedCertificate(dataDir, ['a.test'], ['::1']);
  expect(await generatedCertificate(dataDir, ['a.test', '::1'], ['192.0.2.1'])).toEqual(first);
  expect(await generatedCertificate(dataDir, ['b.test'], [])).not.toEqual(first);
});

test('the operator’s certificate is served, and a fleet entry is not given to a stranger', async () => {
  const { cert: ca } = await generatedCertificate(dataDir, ['127.0.0.1'], []);
  const pem = join(dataDir, 'self-signed.pem');
  await add('board');
  await expect(exposure('::1', { tls: { cert: pem, key: `${pem}.x` } })).rejects.toThrow(
    /tls.key.*no such file/,
  );
  await expect(exposure('::1', { tls: { cert: pem, key: accountsFile(dataDir) } })).rejects.toThrow(
    'not a PEM',
  );
  const server = await serve({ port: 0, config: { dataDir, tls: { cert: pem, key: pem } } });
  const status = (path: string) =>
    new Promise((resolve, reject) =>
      get(server.url + path, { ca }, (response) => resolve(response.resume().statusCode)).on('error', reject),
    );
  const paths = ['/config.json', '/kiosk.json?user=board', '/kiosk-pin?user=board'];
  expect(await Promise.all(paths.map(status)).finally(server.close)).toEqual([200, 401, 401]);
});

test('forwarded header fields count behind a proxy only', () => {
  const entrance = (config: ConfigInput) =>
    createEntrance(
      parseConfig(config),
      { host: '127.0.0.1', port: () => 80 },
      () => undefined,
      pino({ level: 'silent' }),
    );
  const headers = { 'x-forwarded-for': '192.0.2.9, 192.0.2.1', 'x-forwarded-proto': 'https' };
  const request = { headers, socket: { remoteAddress: '127.0.0.1' } } as unknown as IncomingMessage;
  expect(entrance({}).clientOf(request)).toEqual({ address: '127.0.0.1', transport: 'WS' });
  const { clientOf, floorUri, sipPath, access } = entrance(PROXIED);
  expect(clientOf(request)).toEqual({ address: '192.0.2.1', transport: 'WSS' });
  expect([floorUri(), sipPath]).toEqual(['wss://meet.test/video/bfcp', '/video/sip']);
  const origins = ['https://meet.test', 'http://localhost:3000'];
  expect(origins.map((origin) => access.allowsOrigin(origin, '127.0.0.1:80'))).toEqual([true, false]);
});
