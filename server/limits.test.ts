import { once } from 'node:events';
import { afterEach, expect, it, vi } from 'vitest';
import { WebSocket } from 'ws';
import { Call } from '../src/call/call';
import { FakePeer } from '../src/call/testing/fake-peer';
import { chooser, offering } from '../src/call/testing/sites';
import { UserAgent } from '../src/sip/agent';
import type { WebSocketLike } from '../src/sip/socket';
import { Allowance, DEFAULT_LIMITS, type Limits } from './limits';
import { serve, type RunningServer } from './serve';
import { header } from './sip/message';
import { createProxy, Peer } from './sip/testing/peer';

let server: RunningServer | undefined;
const start = async (limits: Partial<Limits>) => (server = await serve({ port: 0, config: { limits } }));

afterEach(async () => {
  vi.useRealTimers();
  await server?.close();
});

async function connect(localAddress = '127.0.0.1'): Promise<WebSocket> {
  const socket = new WebSocket(`ws://127.0.0.1:${server!.port}/sip`, 'sip', { localAddress });
  await once(socket, 'open');
  return socket;
}

const OPTIONS =
  'OPTIONS sip:localhost SIP/2.0\r\nv: SIP/2.0/WS a.invalid;branch=z9hG4bK1\r\nf: <sip:bob@localhost>;tag=1\r\n' +
  't: <sip:localhost>\r\ni: 1\r\nCSeq: 1 OPTIONS\r\n\r\n';

async function ask(socket: WebSocket): Promise<string> {
  socket.send(OPTIONS);
  return String((await once(socket, 'message'))[0]).slice(8, 11);
}

function proxyWith(limits: Partial<Limits>) {
  vi.useFakeTimers();
  const proxy = createProxy();
  proxy.limits = { ...DEFAULT_LIMITS, ...limits };
  return [new Peer(proxy, 'alice'), new Peer(proxy, 'bob'), new Peer(proxy, 'carol')] as const;
}

it('allows a burst, and then the rate', () => {
  vi.useFakeTimers();
  const allowance = new Allowance(2);
  const allowed = () => Array.from({ length: 100 }, () => allowance.take()).filter(Boolean).length;
  expect(allowed()).toBe(20);
  vi.advanceTimersByTime(1000);
  expect(allowed()).toBe(2);
  vi.advanceTimersByTime(3_600_000);
  expect(allowed()).toBe(20);
});

it('limits connections by address and in all, and frees a place on closing', async () => {
  await start({ connections: 2, connectionsPerAddress: 1 });
  const first = await connect();
  await expect(connect()).rejects.toThrow('503');
  const second = await connect('127.0.0.2');
  await expect(connect('127.0.0.3')).rejects.toThrow('503');
  expect(await ask(first)).toBe('200');
  first.close();
  await once(first, 'close');
  expect(await ask(second)).toBe('200');
  expect(await ask(await connect())).toBe('200');
});

it('refuses a flood of requests, then closes its connection, and serves the others', async () => {
  await start({ requestsPerSecond: 1 });
  vi.useFakeTimers({ toFake: ['performance'] });
  const [flooder, other] = [await connect(), await connect()];
  const answers: string[] = [];
  flooder.on('message', (data) => answers.push(String(data)));
  for (let n = 0; n < 30; n++) flooder.send(OPTIONS);
  expect((await once(flooder, 'close'))[0]).toBe(1008);
  expect(answers.map((text) => text.slice(8, 11)).join('')).toBe('200'.repeat(10) + '503'.repeat(10));
  expect(answers.at(-1)).toMatch(/1 requests a second[^]*Retry-After: 1/);
  expect(await ask(other)).toBe('200');
});

it('limits registrations, but not their renewal', () => {
  const [alice, bob, carol] = proxyWith({ registrations: 2, usersPerConnection: 1 });
  expect(alice.register().status).toBe(200);
  expect(header(alice.register({ To: '<sip:other@localhost>' }), 'Warning')).toContain(
    'may register 1 users',
  );
  expect([bob, carol, alice].map((peer) => peer.register().status)).toEqual([200, 503, 200]);
  bob.close();
  expect(carol.register().status).toBe(200);
});

it('limits the open requests of one connection, which can still cancel', () => {
  const [alice, bob, carol] = proxyWith({ transactions: 2 });
  bob.register();
  const invite = (peer: Peer) => peer.request('INVITE', 'sip:bob@localhost');
  const [first] = [invite(alice), invite(alice), invite(alice), invite(carol)];
  expect([alice.take(), carol.take()]).toEqual([[100, 100, 503], [100]]);
  alice.follow(first, 'CANCEL');
  expect(alice.take()).toEqual([200]);
});

it(
  'says BYE to the participants of a conference before it closes their sockets',
  { timeout: 30_000 },
  async () => {
    const { port, url, close } = await start({});
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
    const agent = new UserAgent({
      webSocket: `ws://127.0.0.1:${port}/sip`,
      connect: (address) => new WebSocket(address, 'sip') as unknown as WebSocketLike,
      domain: 'localhost',
      user: 'alice',
      name: '',
    });
    agent.start();
    await new Promise((resolve) =>
      agent.on('registration', ({ type }) => type === 'registered' && resolve(type)),
    );
    const received = (method: string) =>
      new Promise<string>((resolve) =>
        agent.on('message', (way, text) => way === 'in' && text.startsWith(method) && resolve(text)),
      );
    const wishes = { ...offering('Alice', 1), choose: chooser(1) };
    const call = Call.dial(agent, 'sip:meet-weekly@localhost', { peer: new FakePeer(), wishes });
    expect(await call.settled()).toBe(true);
    // This follows the ACK, which a BYE has to wait for (RFC 3261 §15).
    await new Promise((final) =>
      agent.send(agent.newRequest('OPTIONS', 'sip:meet-weekly@localhost'), { final }),
    );
    const [bye] = await Promise.all([received('BYE'), close()]);
    expect(bye).toContain('Service stopping');
    call.hangUp();
    agent.stop();
  },
);
