import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { MediaEngine } from './engine';
import { writeNack, writePli, writeSenderReport } from './packets/rtcp';
import { clock } from './packets/serial';
import { ScriptedSite, vp8Payload } from './testing/scripted-site';
import { createWeriftEngine } from './werift-engine';

const [AUDIO, VIDEO] = ['0', '1'];
let engine: MediaEngine;
const sites: ScriptedSite[] = [];
const until = <T>(read: () => T) => expect.poll(read, { interval: 5, timeout: 4000 });

beforeEach(async () => void (engine = await createWeriftEngine()));
afterEach(async () => {
  vi.restoreAllMocks();
  for (const site of sites.splice(0)) site.close();
  await engine.close();
});

async function join(edit?: (sdp: string) => string) {
  const [site, peer] = [await ScriptedSite.create(), engine.createPeer()];
  sites.push(site);
  await site.join(peer, ['audio', 'video'], edit);
  const frame = (n: number, key: boolean, text = '') =>
    site.sendRtp(VIDEO, { sequence: n, timestamp: n * 3000, payload: vp8Payload(n, key, text) });
  const reports = (type: string) => site.reports.filter((each) => each.type === type);
  const texts = () => site.packets.map(({ payload, csrc }) => `${csrc}:${payload.subarray(5)}`);
  return { site, peer, frame, reports, texts };
}

async function pair() {
  const [alice, bob] = [await join(), await join()];
  bob.peer.forward(VIDEO, { inlet: alice.peer.inlet(VIDEO)!, sourceId: 1 });
  alice.frame(10, true, 'a');
  await until(bob.texts).toEqual(['1:a']);
  return { alice, bob };
}

test('keeps the old source, and keeps asking, until the new one has a key frame', async () => {
  const [{ alice, bob }, carol] = [await pair(), await join()];
  const route = { inlet: carol.peer.inlet(VIDEO)!, sourceId: 2 };
  bob.peer.forward(VIDEO, route);
  carol.frame(500, false, 'early');
  alice.frame(11, false, 'b');
  await until(() => carol.reports('keyFrame').length).toBeGreaterThan(1);
  expect(bob.peer.carrying(VIDEO)?.sourceId).toBe(1);
  carol.frame(501, true, 'c');
  await new Promise<void>((done) => bob.peer.switchboard.once('switched', done));
  alice.frame(12, false, 'late');
  carol.frame(502, false, 'd');
  await until(bob.texts).toEqual(['1:a', '1:b', '2:c', '2:d']);
  expect(bob.peer.carrying(VIDEO)).toBe(route);
});

test('answers NACK, asks for what it lacks and passes on PLI', async () => {
  const { alice, bob } = await pair();
  const { ssrc, sequence } = bob.site.packets[0]!;
  bob.site.sendRtcp(writeNack(ssrc, [sequence]));
  await until(bob.texts).toEqual(['1:a', '1:a']);
  alice.frame(13, false);
  await until(() => alice.reports('nack')[0]).toMatchObject({ sequences: [11, 12] });
  expect(alice.reports('keyFrame')).toEqual([]);
  bob.site.sendRtcp(writePli(ssrc));
  await until(() => alice.reports('keyFrame')[0]).toMatchObject({ ssrc: alice.site.line(VIDEO).ssrc });
});

test('reports sound and picture that were captured together as such, whatever the clock of the site', async () => {
  const { alice, bob } = await pair();
  bob.peer.forward(AUDIO, { inlet: alice.peer.inlet(AUDIO)!, sourceId: 1 });
  alice.site.sendRtp(AUDIO, { sequence: 1, timestamp: 777, payload: Buffer.of(1), level: 27 });
  const [theirTime, sent] = [clock() - 3_600_000, { packets: 1, octets: 1 }];
  alice.site.sendRtcp(writeSenderReport(alice.site.line(AUDIO).ssrc, theirTime, 777 + 48 * 500, sent));
  alice.site.sendRtcp(writeSenderReport(alice.site.line(VIDEO).ssrc, theirTime, 30_000 + 90 * 500, sent));
  await until(() => bob.site.packets.length).toBe(2);
  const captured = (index: number, ticksPerMs: number) => {
    const { ssrc, timestamp } = bob.site.packets[index]!;
    const report = bob.site.reports.findLast((each) => each.type === 'sender' && each.ssrc === ssrc);
    return report?.type === 'sender' ? report.time + ((timestamp - report.timestamp) | 0) / ticksPerMs : NaN;
  };
  await until(() => Math.abs(captured(0, 90) - captured(1, 48))).toBeLessThan(1);
  expect([alice.peer.inlet(AUDIO)!.takeLevel(), alice.peer.inlet(AUDIO)!.takeLevel()]).toEqual([100, 0]);
});

test('garbage from one site disturbs neither it nor the others', async () => {
  const { alice, bob } = await pair();
  const bytes = fc.tuple(
    fc.constantFrom(0, 1, 20, 21, 22, 23, 128, 129, 144, 191),
    fc.uint8Array({ minLength: 8, maxLength: 80, size: 'max' }),
  );
  for (const [index, [first, rest]] of fc.sample(bytes, { seed: 1, numRuns: 50 }).entries()) {
    bob.site.sendRaw(Buffer.of(first, ...rest));
    bob.site.sendRtcp(Buffer.of(128 | first, 200 + (index % 7), 0, 1, ...rest));
    bob.site.sendRtp(VIDEO, { sequence: index * 300, timestamp: index << 24, payload: Buffer.from(rest) });
  }
  const { ssrc, sequence } = bob.site.packets[0]!;
  bob.site.sendRtcp(writeNack(ssrc, [sequence]));
  await until(bob.texts).toEqual(['1:a', '1:a']);
  alice.frame(11, false, 'b');
  await until(bob.texts).toContain('1:b');
});

test('carries 256 KiB both ways on a channel that the focus opens late', async () => {
  const [site, peer] = [await ScriptedSite.create(), engine.createPeer()];
  sites.push(site);
  const [theirs, text] = [site.openChannel(2), 'é'.repeat(128 * 1024)];
  const opened = new Promise<void>((done) => theirs.once('open', done));
  await site.join(peer, ['audio']);
  await opened;
  theirs.send(text);
  const ours = peer.openChannel(2);
  ours.on('message', (data) => ours.send(String(data)));
  expect((await new Promise((done) => theirs.once('message', done))) === text).toBe(true);
  ours.close();
  await new Promise<void>((done) => theirs.once('close', done));
});

test('a site without BUNDLE is heard', async () => {
  const { site, peer } = await join((sdp) => sdp.replace(/a=group:BUNDLE.*\r\n/, ''));
  expect(peer.inlet(VIDEO)).toBeUndefined();
  site.sendRtp(AUDIO, { sequence: 1, timestamp: 1, payload: Buffer.of(1) });
  await until(() => peer.flows(AUDIO, 'in')).toBe(true);
});

test('silence interrupts the link, and then fails it', async () => {
  const { site, peer } = await join();
  site.close();
  const now = performance.now.bind(performance);
  for (const [silence, state] of [
    [6000, 'interrupted'],
    [21_000, 'failed'],
  ] as const) {
    vi.spyOn(performance, 'now').mockImplementation(() => now() + silence);
    expect(await new Promise((done) => peer.once('link', done))).toBe(state);
  }
});

test('refuses a certificate that does not match its fingerprint', async () => {
  const [site, peer] = [await ScriptedSite.create(), engine.createPeer()];
  sites.push(site);
  void site.join(peer, ['audio'], (sdp) => sdp.replace(/sha-256 .*/, `sha-256 ${'00:'.repeat(31)}00`));
  expect(await new Promise((done) => peer.once('link', done))).toBe('failed');
});

test('names a full port range, and frees its port on closing', async () => {
  const request = {
    directions: new Map(),
    add: [{ kind: 'audio', direction: 'sendrecv' }],
    restartIce: false,
  } as const;
  const port = Number(/m=audio (\d+)/.exec((await engine.createPeer().offer(request)).sdp)![1]);
  const first = engine;
  engine = await createWeriftEngine({ portRange: [port, port] });
  await expect(engine.createPeer().offer(request)).rejects.toThrow(/every media port .* is in use/);
  await first.close();
  expect((await engine.createPeer().offer(request)).sdp).toContain(`127.0.0.1 ${port} typ host`);
});
