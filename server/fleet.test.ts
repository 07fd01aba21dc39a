import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { serve, type RunningServer } from './serve';

const kiosks = {
  defaults: { answer: 'list', allow: ['ann'], pin: '246810' },
  rooms: { Board: { name: 'Boardroom', answer: 'ask' }, lobby: { conference: 'meet-lobby', pin: '135791' } },
};

let server: RunningServer;
beforeEach(async () => void (server = await serve({ port: 0, config: { kiosks } })));
afterEach(async () => {
  vi.useRealTimers();
  await server.close();
});

const settings = async (user: string) => (await fetch(`${server.url}/kiosk.json?user=${user}`)).json();
const guess = async (user: string, pin: string) =>
  (await fetch(`${server.url}/kiosk-pin?user=${user}`, { headers: { 'Kiosk-Pin': pin } })).status;

it('gives a room its own entry over the defaults, and no PIN', async () => {
  expect(await settings('board')).toEqual({
    version: 1,
    settings: { name: 'Boardroom', answer: 'ask', allow: ['ann'], pin: true },
  });
  expect((await settings('constructor')).settings).toEqual({ answer: 'list', allow: ['ann'], pin: true });
  expect(await (await fetch(`${server.url}/config.json`)).text()).not.toMatch(/lobby|246810/);
});

it('slows guesses at a shared PIN under whichever name they come', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  for (const user of ['a', 'b', 'c']) expect(await guess(user, '0000')).toBe(403);
  expect(await guess('board', '246810')).toBe(429);
  expect(await guess('lobby', '135791')).toBe(204);
  vi.advanceTimersByTime(5000);
  expect(await guess('board', '246810')).toBe(204);
});
