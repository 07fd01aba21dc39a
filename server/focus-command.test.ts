import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { type ConfigInput, loadConfig, parseConfig } from './config';
import { focusCommand, startFocus } from './focus-command';

const start = (config: ConfigInput) =>
  startFocus(parseConfig({ port: 0, ...config }), pino({ level: 'silent' }));

test('the example configuration is valid', async () => {
  const example = fileURLToPath(new URL('../deploy/kamailio/focus.json', import.meta.url));
  expect((await loadConfig(example)).focus?.account).toBe('focus-1');
});

test.each([
  [{ media: { announcedAddress: 'example.org' } }, 'media.announcedAddress: must be an IP address'],
  [{ media: { portRange: [5000, 4000] } }, 'media.portRange: must be the lowest and the highest port'],
  [{ media: { portRange: '4000-5000' } }, 'media.portRange: must be the lowest and the highest port'],
  [{ focus: { webSocket: 'https://example.org' } }, 'focus.webSocket: must be a WebSocket URL'],
  [{ focus: { webSocket: 'ws://a', floorUrl: 'ws://b/?c' } }, 'focus.floorUrl: must have no query'],
])('%j is refused', (config, message) => {
  expect(() => parseConfig(config)).toThrow(message);
});

test('a focus does not start without a SIP server to connect to', async () => {
  await expect(start({})).rejects.toThrow('focus.webSocket');
  await expect(focusCommand({})).rejects.toThrow();
});

test('a focus is unhealthy until it has registered, and refuses foreign pages', async () => {
  const silent = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(silent, 'listening');
  const { port } = silent.address() as { port: number };
  const focus = await start({ focus: { webSocket: `ws://127.0.0.1:${port}` } });
  onTestFinished(async () => {
    await focus.close();
    silent.close();
  });

  expect((await fetch(`${focus.url}/healthz`)).status).toBe(503);
  expect(await (await fetch(`${focus.url}/metrics`)).text()).toContain('triptych_conferences 0');
  const page = new WebSocket(`${focus.url}/bfcp`, 'bfcp', { origin: 'https://elsewhere.test' });
  const [, response] = await once(page, 'unexpected-response');
  expect(String((await once(response, 'data'))[0])).toContain('allowedOrigins');
  await expect(
    start({ port: Number(new URL(focus.url).port), focus: { webSocket: `ws://127.0.0.1:${port}` } }),
  ).rejects.toThrow('already in use');
});
