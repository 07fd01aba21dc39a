import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { loadConfig } from './config';

const folder = mkdtempSync(join(tmpdir(), 'triptych-'));
afterAll(() => rmSync(folder, { recursive: true }));

function load(text: string, environment: Record<string, string>) {
  writeFileSync(join(folder, 'config.json'), text);
  return loadConfig(join(folder, 'config.json'), environment);
}

it('overrides keys of any type and depth, and leaves the rest and other variables alone', async () => {
  const config = await load('{ "port": 1, "domain": "a.test", "limits": { "conferences": 7 } }', {
    TRIPTYCH_PORT: ' 9000 ',
    TRIPTYCH_DOMAIN: '',
    TRIPTYCH_LOG_LEVEL: 'debug',
    TRIPTYCH_ALLOWED_ORIGINS: 'https://a.test, https://b.test',
    TRIPTYCH_ICE_SERVERS: '[{ "urls": "stun:a.test" }]',
    TRIPTYCH_LIMITS_CONNECTIONS_PER_ADDRESS: '5',
    TRIPTYCH_KIOSKS_DEFAULTS_PIN: '1234',
    TRIPTYCH_KIOSKS_DEFAULTS_MUTED: 'yes',
    TRIPTYCH_CHROMIUM: '/usr/bin/chromium',
    TRIPTYCH_VERSION: '0.1.0',
  });
  expect(config).toMatchObject({
    port: 9000,
    domain: 'a.test',
    logLevel: 'debug',
    allowedOrigins: ['https://a.test', 'https://b.test'],
    iceServers: [{ urls: 'stun:a.test' }],
    limits: { conferences: 7, connectionsPerAddress: 5 },
    kiosks: { defaults: { pin: '1234', muted: true } },
  });
});

it.each([
  ['{}', { TRIPTYCH_PORT: 'eighty' }, 'TRIPTYCH_PORT: port: must be a whole number'],
  ['{}', { TRIPTYCH_LIMITS_CONNECTIONS: '0' }, 'TRIPTYCH_LIMITS_CONNECTIONS: limits.connections: must be'],
  ['{}', { TRIPTYCH_LIMITS: '{ "rate": 1 }' }, 'TRIPTYCH_LIMITS: limits.rate: unknown key'],
  ['{ "domain": "?" }', { TRIPTYCH_PORT: '1' }, 'config.json: domain: must be'],
  ['[]', { TRIPTYCH_PORT: '1' }, 'config.json: top level:'],
])('names the key and where it was set, for %s and %j', async (text, environment, message) => {
  await expect(load(text, environment)).rejects.toThrow(message);
});

it('does not quote a file that it cannot read', async () => {
  await expect(load('{ "credential": s3cret }', {})).rejects.toThrow(/not valid JSON(?!.*s3cret)/);
});
