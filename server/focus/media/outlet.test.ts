import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Downlink } from './downlink';
import { formatBeside } from './format';
import { Outlet } from './outlet';
import { Pacer } from './pacer';
import { NOTHING, readRtp, type RtpPacket, type RtpParts } from './packets/rtp';
import { BLACK_FRAME, readVp8 } from './packets/vp8';
import { Source } from './source';
import { SiteClock } from './stream';
import { vp8Payload } from './testing/scripted-site';

const format = formatBeside([], 'video');

function bench() {
  const sent: RtpPacket[] = [];
  const sendRtp = ([header, body]: RtpParts) => void sent.push(readRtp(header, Buffer.from(body))!);
  const downlink = new Downlink();
  const outlet = new Outlet({ sendRtp, sendRtcp() {} }, downlink, new Pacer(downlink), () => {});
  outlet.configure({ format, ssrc: 9 }, 0);
  const sources = [0, 1, 2].map(() => new Source('video', new SiteClock(), () => {}));
  return { sent, outlet, sources };
}

function packet(sequence: number, timestamp: number, payload: Buffer): RtpPacket {
  const numbers = { sequence: sequence & 0xffff, timestamp: timestamp >>> 0 };
  return {
    ...numbers,
    marker: true,
    payloadType: 96,
    ssrc: 5,
    csrc: undefined,
    extensions: NOTHING,
    payload,
  };
}

test('any run of switches gives one unbroken stream that changes source on key frames', () => {
  const step = fc.record({
    from: fc.nat(2),
    key: fc.boolean(),
    to: fc.constantFrom<number | 'none' | 'same'>(0, 1, 2, 'none', 'same', 'same'),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
      const { sent, outlet, sources } = bench();
      const counts = [65_530, 32_760, 120];
      steps.forEach(({ from, key, to }, index) => {
        const now = 33 * index;
        if (to !== 'same')
          outlet.forward(to === 'none' ? null : { inlet: sources[to]!, sourceId: to + 1 }, now);
        const count = counts[from]!++;
        // The three sources have long picture ids, none, and short ones.
        const payloads = [
          vp8Payload(count, key),
          Buffer.of(0x10, +!key),
          Buffer.of(0x90, 0x80, count & 127, +!key),
        ];
        sources[from]!.receive(packet(count, 90 * now - 9000 * from, payloads[from]!), format, now);
      });
      sent.forEach((each, index) => {
        const [before, vp8] = [sent[index - 1], readVp8(each.payload)!];
        if (each.csrc !== before?.csrc) expect(vp8.startsKeyFrame).toBe(true);
        if (each.csrc === 0) expect(each.payload.subarray(4)).toEqual(BLACK_FRAME.subarray(4));
        if (!before) return;
        expect((each.sequence - before.sequence) & 0xffff).toBe(1);
        expect((vp8.pictureId! - readVp8(before.payload)!.pictureId!) & 0x7fff).toBe(1);
        expect((each.timestamp - before.timestamp) | 0).toBeGreaterThan(0);
      });
    }),
    { seed: 1 },
  );
});

test('reordering, repeats and padding leave no gap', () => {
  const order = [0, 1, 2, 3, 4, 5];
  fc.assert(
    fc.property(fc.shuffledSubarray([...order, 1, 2], { minLength: 8 }), (arrivals) => {
      const { sent, outlet, sources } = bench();
      outlet.forward({ inlet: sources[0]!, sourceId: 1 }, 0);
      for (const n of arrivals)
        sources[0]!.receive(packet(65_533 + n, n, n === 3 ? NOTHING : vp8Payload(n, n === 0)), format, 0);
      expect(sent.map(({ sequence }) => sequence - sent[0]!.sequence).sort()).toEqual(order);
    }),
    { seed: 1 },
  );
});

test('a retransmission takes the place of the lost packet', () => {
  const { sent, outlet, sources } = bench();
  outlet.forward({ inlet: sources[0]!, sourceId: 1 }, 0);
  for (const n of [1, 3]) sources[0]!.receive(packet(n, n, vp8Payload(n, n === 1)), format, 0);
  sources[0]!.repair(packet(900, 2, Buffer.concat([Buffer.of(0, 2), vp8Payload(2, false)])), format, 0);
  expect(sent.map(({ sequence }) => sequence - sent[0]!.sequence)).toEqual([0, 2, 1]);
  expect(sources[0]!.layers[0]!.takeNacks(0)).toEqual([]);
});
