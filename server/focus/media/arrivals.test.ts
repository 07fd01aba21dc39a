import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Arrivals } from './arrivals';

/** The arrival times that a report states, by sequence number. */
function read(report: Buffer): [number, number][] {
  const [base, count] = [report.readUInt16BE(12), report.readUInt16BE(14)];
  let time = report.readUIntBE(16, 3) * 64;
  let at = 20 + 2 * Math.ceil(count / 7);
  return Array.from({ length: count }).flatMap((_, index): [number, number][] => {
    const size = (report.readUInt16BE(20 + 2 * Math.floor(index / 7)) >> (12 - 2 * (index % 7))) & 3;
    if (size === 0) return [];
    time += (size === 1 ? report.readUInt8(at) : report.readInt16BE(at)) / 4;
    at += size;
    return [[(base + index) & 0xffff, time]];
  });
}

test('reports state exactly what arrived and when, through loss, reordering, pauses and wraps', () => {
  const packet = fc.tuple(fc.integer({ min: 1, max: 900 }), fc.constantFrom(0, 0.25, 5, 70, 9000));
  fc.assert(
    fc.property(fc.uniqueArray(packet, { selector: ([offset]) => offset, size: 'medium' }), (packets) => {
      const arrivals = new Arrivals();
      const expected = new Map<number, number>();
      let now = 1000;
      for (const [offset, pause] of [[0, 0] as const, ...packets]) {
        const sequence = (65_000 + offset) & 0xffff;
        arrivals.note(sequence, 1, (now += pause));
        expected.set(sequence, now);
      }
      expect(new Map(arrivals.takeReports().flatMap(read))).toEqual(expected);
      expect(arrivals.takeReports()).toEqual([]);
    }),
    { seed: 1 },
  );
});
