import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import { serve, type RunningServer } from './serve';
import { MAX_MESSAGE_BYTES } from './sip/codec';
import { MAX_FRAME_BYTES, PING_INTERVAL_MS } from './sip/websocket';

let appDir: string;
let server: RunningServer;

beforeEach(async () => {
  appDir = mkdtempSync(join(tmpdir(), 'triptych-'));
  writeFileSync(join(appDir, 'index.html'), 'the app');
  server = await serve({ port: 0, appDir, config: { allowedOrigins: ['https://meet.example.test/'] } });
});

afterEach(async () => {
  await server.close();
  vi.useRealTimers();
  rmSync(appDir, { recursive: true });
});

const get = (path: string) => fetch(server.url + path);

async function connect(options: ClientOptions = {}, protocol = 'sip', path = '/sip'): Promise<WebSocket> {
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}${path}`, protocol, options);
  await once(socket, 'open');
  return socket;
}

async function exchange(socket: WebSocket, data: string | Buffer): Promise<string> {
  socket.send(data);
  return String((await once(socket, 'message'))[0]);
}

const request = (method: string, uri = 'sip:localhost') =>
  `${method} ${uri} SIP/2.0\r\nv: SIP/2.0/WS a.invalid;branch=z9hG4bK1\r\nf: <sip:bob@localhost>;tag=1\r\n` +
  `t: <sip:bob@localhost>\r\ni: 1\r\nCSeq: 1 ${method}\r\nm: <sip:b@a.invalid>\r\n\r\n`;

describe('HTTP', () => {
  it.each(['/', '/?user=bob', '/kiosk', '/kiosk/?room=triple'])('serves the app at %s', async (path) => {
    expect(await (await get(path)).text()).toBe('the app');
  });

  it.each([
    ['/healthz', 200],
    ['/missing.js', 404],
    ['/%zz', 404],
    ['/%00', 404],
    ['/sip', 426],
  ])('answers %s with %i', async (path, status) => {
    expect((await get(path)).status).toBe(status);
  });

  it('tells the app where to connect', async () => {
    expect(await (await get('/config.json')).json()).toEqual({
      version: 1,
      webSocket: '/sip',
      domain: 'localhost',
      conferenceFactory: 'sip:conference-factory@localhost',
      iceServers: [],
    });
  });

  it("counts bindings, the focus's among them", async () => {
    await exchange(await connect(), request('REGISTER'));
    expect(await (await get('/metrics')).text()).toContain('triptych_sip_bindings 2\n');
  });

  it('says so when the port is taken', async () => {
    await expect(serve({ port: server.port })).rejects.toThrow(`Port ${server.port} on 127.0.0.1 is already`);
  });
});

describe('the WebSocket', () => {
  it.each([undefined, 'http://localhost:5173', 'http://[::1]', 'https://meet.example.test'])(
    'admits the origin %s',
    async (origin) => {
      expect((await connect({ origin })).protocol).toBe('sip');
    },
  );

  it.each<ClientOptions>([
    { origin: 'https://other.test' },
    { origin: 'http://127.0.0.1.other.test' },
    { origin: 'http://meet.example.test' },
    { origin: 'null' },
    { origin: 'http://other.test', headers: { Host: 'other.test' } },
  ])('refuses %j', async (options) => {
    await expect(connect(options)).rejects.toThrow('403');
  });

  it('refuses other subprotocols and paths', async () => {
    await expect(connect({}, 'chat')).rejects.toThrow('400');
    await expect(connect({}, 'sip', '/other')).rejects.toThrow('404');
  });

  it('answers a keep-alive', async () => {
    expect(await exchange(await connect(), '\r\n\r\n')).toBe('\r\n');
  });

  it('carries a body that is not UTF-8 in a binary frame', async () => {
    const [alice, bob] = [await connect(), await connect()];
    await exchange(bob, request('REGISTER'));
    alice.send(Buffer.from(`${request('MESSAGE', 'sip:bob@localhost')}\xff\x00`, 'latin1'));
    const [data, isBinary] = (await once(bob, 'message')) as [Buffer, boolean];
    expect([[...data.subarray(-2)], isBinary]).toEqual([[0xff, 0], true]);
  });

  it('refuses garbage and oversized messages, and carries on', async () => {
    const socket = await connect();
    expect(await exchange(socket, 'hello')).toMatch(/^SIP\/2.0 400 [^]*not a SIP request line/);
    expect(await exchange(socket, request('OPTIONS').padEnd(MAX_MESSAGE_BYTES + 1))).toMatch(/^SIP\/2.0 513/);
    expect(await exchange(socket, request('OPTIONS'))).toMatch(/^SIP\/2.0 200/);
    socket.send(Buffer.alloc(MAX_FRAME_BYTES + 1));
    expect((await once(socket, 'close'))[0]).toBe(1009);
    expect(await exchange(await connect(), request('OPTIONS'))).toMatch(/^SIP\/2.0 200/);
  });

  it('drops a socket that answers no ping, and keeps one that does', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const [dead, alive] = [await connect({ autoPong: false }), await connect()];
    vi.advanceTimersByTime(PING_INTERVAL_MS);
    await once(alive, 'ping');
    // The server reads frames in order, so after this it has seen the pong.
    alive.ping();
    await once(alive, 'pong');
    vi.advanceTimersByTime(PING_INTERVAL_MS);
    await once(dead, 'close');
    expect(await exchange(alive, '\r\n\r\n')).toBe('\r\n');
  });

  it('tells clients when the server stops', async () => {
    const [[code]] = await Promise.all([once(await connect(), 'close'), server.close()]);
    expect(code).toBe(1001);
  });
});
