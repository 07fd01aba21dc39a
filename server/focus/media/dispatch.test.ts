/** A camera with three layers, slides and a voice, through a simulated link, on a simulated clock. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arrivals } from './arrivals';
import { Dispatch } from './dispatch';
import { formatBeside } from './format';
import { readRtcp } from './packets/rtcp';
import { extensionOf, headerLength, NOTHING, readRtp, type RtpParts } from './packets/rtp';
import { Source } from './source';
import { SiteClock } from './stream';
import { vp8Payload } from './testing/scripted-site';

const [VIDEO, AUDIO] = [formatBeside([], 'video'), formatBeside([], 'audio')];
/** Height, and packets of 1,000 bytes in each of 25 frames a second: 0.2, 0.6 and 2.2 Mbit/s. */
const LAYERS = [
  [180, 1],
  [360, 3],
  [720, 11],
] as const;
const QUEUE_MS = 200;
/** Packets of 1,000 bytes, all at once, every 4 s. */
const SLIDE = 80;

function simulate(seed = 1) {
  const link = { rate: 1e8, loss: 0, freeAt: 0, layers: [0, 1, 2], presents: false };
  const got = { height: 0, sound: new Set<number>(), slides: 0, worstQueue: 0 };
  const arrivals = new Arrivals();
  const travelling: { due: number; data: Buffer }[] = [];
  const asked = new Set([0, 1, 2]);
  let now = 0;
  const send = (parts: RtpParts) => {
    const data = Buffer.concat(parts);
    seed = (seed * 48_271) % 2_147_483_647;
    if (link.freeAt - now > QUEUE_MS || seed / 2_147_483_647 < link.loss) return;
    link.freeAt = Math.max(link.freeAt, now) + (8000 * (data.length + 44)) / link.rate;
    got.worstQueue = Math.max(got.worstQueue, link.freeAt - now);
    travelling.push({ due: link.freeAt + 20, data });
  };
  const dispatch = new Dispatch({ sendRtp: send, sendRtcp() {} }, () => {});
  const camera = new Source('video', new SiteClock(), (data) => {
    for (const report of readRtcp(data)) if (report.type === 'keyFrame') asked.add(report.ssrc);
  });
  const voice = new Source('audio', new SiteClock(), () => {});
  const screen = new Source('video', new SiteClock(), () => {});
  const lines = [
    { mid: 'p', line: { format: VIDEO, ssrc: 30 } },
    { mid: 'v', line: { format: VIDEO, ssrc: 10 } },
    { mid: 'a', line: { format: AUDIO, ssrc: 20 } },
  ];
  dispatch.configure(lines, 0);
  dispatch.outlet('v').forward({ inlet: camera, sourceId: 1 }, 0);
  dispatch.outlet('p').forward({ inlet: screen, sourceId: 3, precedence: 'presentation' }, 0);
  dispatch.outlet('a').forward({ inlet: voice, sourceId: 2 }, 0);

  const sequences = [0, 0, 0, 0];
  const rest = { marker: true, payloadType: 96, csrc: undefined, extensions: NOTHING };
  const capture = () => {
    if (now % 20 === 0)
      voice.receive(
        { ...rest, ssrc: 9, sequence: now / 20, timestamp: now * 48, payload: Buffer.alloc(80) },
        AUDIO,
        now,
      );
    for (let count = 0; link.presents && now % 4000 === 0 && count < SLIDE; count++) {
      const payload = vp8Payload(now / 4000, count === 0, Buffer.alloc(995));
      screen.receive(
        { ...rest, ssrc: 3, sequence: sequences[3]!++, timestamp: now * 90, payload },
        VIDEO,
        now,
      );
    }
    if (now % 40 !== 0) return;
    link.layers.forEach((ssrc) => {
      const [height, packets] = LAYERS[ssrc]!;
      for (let count = 0; count < packets; count++) {
        const payload = vp8Payload(now / 40, count === 0 && asked.delete(ssrc), Buffer.alloc(995));
        payload.writeUInt16LE(height, 12);
        camera.receive(
          { ...rest, ssrc, sequence: sequences[ssrc]!++ & 0xffff, timestamp: now * 90, payload },
          VIDEO,
          now,
          ssrc,
        );
      }
    });
  };
  const deliver = ({ due, data }: (typeof travelling)[number]) => {
    const start = headerLength(data)!;
    const packet = readRtp(data.subarray(0, start), data.subarray(start))!;
    if (packet.ssrc === 20) return got.sound.add(packet.sequence);
    arrivals.note(extensionOf(packet, VIDEO.ids.arrival)!.readUInt16BE(), packet.ssrc, due);
    if (packet.ssrc === 30) got.slides++;
    else if (packet.payload.length > 0) got.height = packet.payload.readUInt16LE(12);
  };

  /** Runs for so many seconds, and says what the receiver got in them. */
  const run = (seconds: number) => {
    Object.assign(got, { height: 0, sound: new Set(), slides: 0, worstQueue: 0 });
    for (const end = now + 1000 * seconds; now < end; now += 10) {
      capture();
      while (travelling[0] && travelling[0].due <= now) deliver(travelling.shift()!);
      if (now % 50 !== 0) continue;
      for (const report of arrivals.takeReports().flatMap(readRtcp)) dispatch.noteReport(report, now);
      if (now % 1000 === 0) dispatch.noteReport({ type: 'loss', ssrc: 10, fraction: link.loss }, now);
      camera.tick(now);
      dispatch.tick(now);
    }
    return { ...got, sound: got.sound.size / (50 * seconds), slides: got.slides / SLIDE };
  };
  run(3);
  return { link, run, camera, outlet: dispatch.outlet('v') };
}

test('a tile gets the smallest layer that fills it, and its sender learns what is needed', () => {
  const { run, outlet, camera } = simulate();
  for (const [tile, layer] of [
    [Infinity, 720],
    [360, 360],
    [540, 720],
    [90, 180],
  ] as const) {
    outlet.tileHeight = tile;
    expect(run(1).height).toBe(layer);
  }
  expect(camera.wantedHeight).toBeGreaterThan(360);
  run(5);
  expect(camera.wantedHeight).toBe(90);
});

test('a layer that its sender drops gives way to the next', () => {
  const { run, link } = simulate();
  link.layers = [0, 1];
  expect(run(2).height).toBe(360);
});

test('a small layer that has stopped is not waited for', () => {
  const { run, link, outlet } = simulate();
  link.layers = [1, 2];
  outlet.tileHeight = 90;
  expect(run(7).height).toBe(360);
});

test('under any cap the sound stays whole and the queue short, and the picture comes back after it', () => {
  fc.assert(
    fc.property(fc.integer({ min: 250_000, max: 2_200_000 }), (rate) => {
      const { run, link } = simulate();
      link.rate = rate;
      run(5);
      const capped = run(20);
      expect(capped.sound).toBeGreaterThan(0.995);
      expect(capped.worstQueue).toBeLessThan(QUEUE_MS);
      if (rate >= 1e6) expect(capped.height).toBe(360);
      link.rate = 1e8;
      expect(run(16).height).toBe(720);
    }),
    { seed: 1, numRuns: 12, examples: [[1e6]] },
  );
});

test('slides that come in bursts arrive whole on a slow link, and the sound with them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 350_000, max: 1_500_000 }), (rate) => {
      const { run, link } = simulate();
      Object.assign(link, { rate, presents: true });
      run(13);
      const capped = run(20);
      expect(capped.slides).toBe(5);
      expect(capped.sound).toBeGreaterThan(0.995);
      expect(capped.worstQueue).toBeLessThan(QUEUE_MS);
      if (rate >= 1e6) expect(capped.height).toBeGreaterThan(0);
    }),
    { seed: 1, numRuns: 6, examples: [[1e6]] },
  );
});

test('5% loss costs no layer, and next to no sound', () => {
  const { run, link } = simulate();
  link.loss = 0.05;
  run(1);
  const lossy = run(30);
  expect(lossy.height).toBe(720);
  expect(lossy.sound).toBeGreaterThan(0.99);
});

test('an outage is not taken for a slow link', () => {
  const { run, link } = simulate();
  link.loss = 1;
  run(10);
  link.loss = 0;
  expect(run(1).height).toBe(720);
});
