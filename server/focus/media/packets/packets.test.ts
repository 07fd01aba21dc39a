import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extensionOf, headerLength, readRtp, writeRtp } from './rtp';
import { readRtcp, writeNack, writeRemb } from './rtcp';
import { readVp8 } from './vp8';

const bytes = (minLength: number, maxLength: number) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((each) => Buffer.from(each));

function parse(data: Buffer) {
  const start = headerLength(data);
  return start === undefined ? undefined : readRtp(data.subarray(0, start), data.subarray(start));
}

test('RTP is read as it was written', () => {
  const extensions = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 14 }), bytes(1, 16)), {
    selector: ([id]) => id,
  });
  const header = fc.record({
    marker: fc.boolean(),
    payloadType: fc.nat(127),
    sequence: fc.nat(65_535),
    timestamp: fc.nat(),
    ssrc: fc.nat(),
    csrc: fc.option(fc.nat(), { nil: undefined }),
  });
  fc.assert(
    fc.property(header, extensions, bytes(0, 20), (fields, values, payload) => {
      const packet = parse(Buffer.concat(writeRtp(fields, values, payload)))!;
      expect(packet).toMatchObject({ ...fields, payload });
      for (const [id, value] of values) expect(extensionOf(packet, id)).toEqual(value);
    }),
    { seed: 1 },
  );
});

test('no bytes make a reader throw', () => {
  fc.assert(
    fc.property(fc.nat(63), fc.nat(7), fc.nat(9), bytes(0, 60), (bits, type, words, rest) => {
      const packet = parse(Buffer.of(128 | (bits & 48), ...Buffer.alloc(11), 0xbe, 0xde, 0, words, ...rest));
      expect(() => {
        if (packet) extensionOf(packet, type);
        parse(Buffer.of(128 | bits, ...rest));
        readRtcp(Buffer.of(128 | bits, 200 + type, 0, words, ...rest));
        readVp8(rest);
      }).not.toThrow();
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('NACK and REMB are read as they were written', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(60), { minLength: 1 }), fc.nat(1000), (offsets, rate) => {
      const sequences = offsets.sort((a, b) => a - b).map((offset) => (65_500 + offset) & 0xffff);
      expect(readRtcp(Buffer.concat([writeNack(7, sequences), writeRemb(rate * 4096, [7])]))).toEqual([
        { type: 'nack', ssrc: 7, sequences },
        { type: 'bitrate', bitrate: rate * 4096 },
      ]);
    }),
    { seed: 1 },
  );
});
