/**
 * Tells a sender when each of its packets arrived, from which it works out the bandwidth
 * (draft-holmer-rmcat-transport-wide-cc-extensions-01 §3.1).
 */
import { LARGE, LOST, SMALL, TICKS_PER_MS, TICKS_PER_REFERENCE } from './packets/feedback';
import { writeTransportFeedback } from './packets/rtcp';
import { SEQUENCES, unwrap } from './packets/serial';

const STATUSES_PER_CHUNK = 7;
/** Keeps a report within one datagram. */
const MAX_STATUSES = 420;
const MAX_GAP = 4 * MAX_STATUSES;

export class Arrivals {
  private readonly times = new Map<number, number>();
  /** The first number that has not been reported. */
  private next?: number;
  private highest = -Infinity;
  private reports = 0;
  private ssrc = 0;

  note(sequence: number, ssrc: number, now: number): void {
    const index = unwrap(sequence, this.next ?? sequence, SEQUENCES);
    if (this.next === undefined || Math.abs(index - this.next) > MAX_GAP) {
      this.times.clear();
      this.next = this.highest = index;
    }
    if (index < this.next || this.times.has(index)) return;
    this.times.set(index, Math.round(now * TICKS_PER_MS));
    this.highest = Math.max(this.highest, index);
    this.ssrc = ssrc;
  }

  takeReports(): Buffer[] {
    const reports: Buffer[] = [];
    while (this.next !== undefined && this.times.size > 0) reports.push(this.report(this.next));
    return reports;
  }

  private report(base: number): Buffer {
    let first = base;
    while (!this.times.has(first)) first++;
    const reference = Math.floor(this.times.get(first)! / TICKS_PER_REFERENCE);
    let previous = reference * TICKS_PER_REFERENCE;
    const statuses: number[] = new Array<number>(first - base).fill(LOST);
    const deltas: number[] = [];
    for (let index = first; index <= this.highest && index < first + MAX_STATUSES; index++) {
      const time = this.times.get(index);
      if (time === undefined) {
        statuses.push(LOST);
        continue;
      }
      const delta = time - previous;
      if (Math.abs(delta) > 0x7fff) break;
      const small = delta >= 0 && delta <= 255;
      statuses.push(small ? SMALL : LARGE);
      if (!small) deltas.push((delta >> 8) & 255);
      deltas.push(delta & 255);
      previous = time;
      this.times.delete(index);
    }
    this.next = base + statuses.length;
    const chunks: number[] = [];
    for (let at = 0; at < statuses.length; at += STATUSES_PER_CHUNK) {
      // A status vector of two-bit symbols can say everything, and the other kinds would save little.
      let chunk = 0b11;
      for (let place = 0; place < STATUSES_PER_CHUNK; place++)
        chunk = (chunk << 2) | (statuses[at + place] ?? LOST);
      chunks.push(chunk >> 8, chunk & 255);
    }
    const head = [(base << 16) | statuses.length, (reference << 8) | (this.reports++ & 255)];
    return writeTransportFeedback(this.ssrc, head, [...chunks, ...deltas]);
  }
}
