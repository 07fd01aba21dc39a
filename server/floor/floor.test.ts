import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { readRequests, withId } from '../../src/floor/attributes';
import { FloorClient } from '../../src/floor/client';
import {
  type Attribute,
  AttributeType,
  decodeMessage,
  encodeMessage,
  type Header,
  type Message,
  Primitive,
} from '../../src/floor/codec';
import { Floor, FloorService, MAX_MESSAGES } from './service';

/** Three clients, whose messages wait in each direction until they are delivered. */
function meeting() {
  const floor = new Floor();
  const { conferenceId, floorId } = floor;
  const wires: (() => void)[][] = [];
  const join = (uri: string) => {
    const [up, down]: [(() => void)[], (() => void)[]] = [[], []];
    wires.push(up, down);
    const admission = floor.admit({ uri, name: uri });
    const { userId, token } = admission;
    const got: Message[] = [];
    const send = (bytes: Uint8Array) => {
      got.push(decodeMessage(bytes));
      down.push(() => client.receive(bytes));
    };
    const connection = floor.connect(token, { send, close: () => {} })!;
    const client: FloorClient = new FloorClient({
      conferenceId,
      userId,
      floorId,
      send: (bytes) => up.push(() => connection.receive(bytes)),
    });
    const events: string[] = [];
    client.on('revoked', () => events.push('revoked')).on('denied', () => events.push('denied'));
    client.start();
    const bytesOf = (primitive: number, attributes: Attribute[] = [], header: Partial<Header> = {}) =>
      encodeMessage({ primitive, conferenceId, userId, transactionId: 999, attributes, ...header });
    const ask = (bytes: Uint8Array) => {
      connection.receive(bytes);
      return got.at(-1)!;
    };
    return { ...admission, uri, client, connection, events, bytesOf, ask };
  };
  const flush = () => {
    while (wires.some(({ length }) => length > 0)) for (const wire of wires) wire.shift()?.();
  };
  const all = [join('a'), join('b'), join('c')] as const;
  floor.setChair(all[0].userId);
  return { floor, all, wires, flush };
}

it('grants, queues, revokes for the chair only, and moves on when the holder drops out', () => {
  const {
    floor,
    all: [a, b, c],
    flush,
  } = meeting();
  const holders: (number | null)[] = [];
  floor.on('holder', (holder) => holders.push(holder));
  for (const { client } of [b, c, a]) {
    client.request();
    flush();
  }
  expect(a.client.state).toEqual({ own: 'queued', holder: 'b', queue: ['c', 'a'] });
  expect(readRequests(a.ask(a.bytesOf(Primitive.userQuery)).attributes)).toMatchObject([{ position: 2 }]);
  c.client.revoke();
  a.client.revoke();
  flush();
  expect([a.events, b.events, c.events]).toEqual([[], ['revoked'], ['denied']]);
  expect(c.client.state).toEqual({ own: 'granted', holder: 'c', queue: ['a'] });
  c.connection.dropped();
  a.leave();
  expect(holders).toEqual([b.userId, c.userId, a.userId, null]);
});

it('answers each fault with its error code', () => {
  const {
    floor,
    all: [a, b],
    flush,
  } = meeting();
  a.client.request();
  b.client.request();
  flush();
  const { floorRequest, floorRelease, hello } = Primitive;
  const theFloor = withId(AttributeType.floorId, floor.floorId);
  const faults: [number, Uint8Array][] = [
    [1, b.bytesOf(hello, [], { conferenceId: 0 })],
    [2, b.bytesOf(hello, [], { userId: 99 })],
    [3, b.bytesOf(99)],
    [4, b.bytesOf(hello, [withId(100, 0)])],
    [5, a.bytesOf(hello)],
    [5, b.bytesOf(floorRelease, [withId(AttributeType.floorRequestId, 1)])],
    [6, b.bytesOf(floorRequest, [withId(AttributeType.floorId, 9)])],
    [7, b.bytesOf(Primitive.floorRequestQuery, [withId(AttributeType.floorRequestId, 9)])],
    [8, b.bytesOf(floorRequest, [theFloor])],
    [10, b.bytesOf(floorRequest, [theFloor]).with(13, 0)],
    [12, b.bytesOf(hello).with(0, 0x40)],
    [13, b.bytesOf(hello).with(3, 1)],
  ];
  expect(faults.map(([, bytes]) => b.ask(bytes).attributes[0]?.value[0])).toEqual(
    faults.map(([code]) => code),
  );
  expect(floor.holder).toBe(a.userId);
});

it('keeps the holder whatever bytes another sends, and no bytes make a client throw', () => {
  const {
    floor,
    all: [a, b],
    flush,
  } = meeting();
  a.client.request();
  flush();
  const harmless = fc.property(
    fc.nat(18),
    fc.nat(19),
    fc.nat(3),
    fc.nat(15),
    fc.nat(255),
    (primitive, type, id, at, byte) => {
      const bytes = b.bytesOf(primitive, [withId(type, id)]);
      for (const each of [bytes, bytes.with(at, byte), bytes.subarray(0, at)]) {
        b.ask(each);
        b.client.receive(each);
      }
      expect(floor.holder).toBe(a.userId);
    },
  );
  fc.assert(harmless, { seed: 1, numRuns: 500 });
});

it('brings everyone to the same state however messages cross', () => {
  const step = fc.tuple(fc.constantFrom('request', 'release', 'revoke', 'deliver', 'deliver'), fc.nat(5));
  const agrees = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const { floor, all, wires, flush } = meeting();
    flush();
    for (const [action, index] of steps) {
      if (action === 'deliver') wires[index]?.shift()?.();
      else all[index % 3]?.client[action]();
    }
    flush();
    const holder = all.find(({ userId }) => userId === floor.holder)?.uri ?? null;
    const { queue } = all[0].client.state;
    for (const { uri, client } of all) {
      const own = uri === holder ? 'granted' : queue.includes(uri) ? 'queued' : 'none';
      expect(client.state).toEqual({ own, holder, queue });
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 300 });
});

it('serves participants over WebSocket, and nobody else', async () => {
  const service = new FloorService();
  const server = createServer().on('upgrade', (...upgrade) => service.accept(...upgrade));
  onTestFinished(() => service.close().then(() => void server.close()));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const floor = service.open();
  const { userId, token } = floor.admit({ uri: 'sip:a@x', name: 'A' });
  const open = async (key = token, protocol = 'bfcp') => {
    const socket = new WebSocket(
      `ws://127.0.0.1:${(server.address() as AddressInfo).port}/bfcp?token=${key}`,
      protocol,
    );
    await once(socket, 'open');
    return socket;
  };
  await expect(open('guess')).rejects.toThrow('403');
  await expect(open(token, 'sip')).rejects.toThrow('400');

  const first = await open();
  const client = new FloorClient({
    conferenceId: floor.conferenceId,
    floorId: floor.floorId,
    userId,
    send: (bytes) => first.send(bytes),
  });
  first.on('message', (data: Buffer) => client.receive(data));
  client.start();
  client.request();
  await vi.waitFor(() => expect(client.state).toEqual({ own: 'granted', holder: 'sip:a@x', queue: [] }));
  await Promise.all([once(first, 'close'), open()]);
  expect(floor.holder).toBeNull();

  const closeCode = async (messages: (string | Uint8Array)[]) => {
    const socket = await open();
    for (const message of messages) socket.send(message);
    return ((await once(socket, 'close')) as [number])[0];
  };
  expect(await closeCode(['text'])).toBe(1003);
  expect(await closeCode([new Uint8Array(70_000)])).toBe(1009);
  expect(await closeCode(Array.from({ length: MAX_MESSAGES + 1 }, () => new Uint8Array(12)))).toBe(1008);
});
