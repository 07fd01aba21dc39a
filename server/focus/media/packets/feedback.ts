/** Reads transport-wide feedback (draft-holmer-rmcat-transport-wide-cc-extensions-01 §3.1). */

export const TICKS_PER_MS = 4;
export const TICKS_PER_REFERENCE = 256;
export const [LOST, SMALL, LARGE] = [0, 1, 2];
/** Two bytes can stand for thousands of lost packets. */
const MAX_STATUSES = 8192;

export interface Feedback {
  base: number;
  /** When each packet from `base` on arrived, in milliseconds on the reporter's clock. Absent where it did not. */
  times: (number | undefined)[];
}

function statusesOf(chunk: number): number[] {
  if (chunk < 0x8000) return new Array<number>(chunk & 0x1fff).fill(chunk >> 13);
  const bits = chunk & 0x4000 ? 2 : 1;
  return Array.from(
    { length: 14 / bits },
    (_, place) => (chunk >> (14 - bits * (place + 1))) & (2 ** bits - 1),
  );
}

/** `data` is what follows the two SSRCs. It is read as far as it is well formed. */
export function readFeedback(data: Buffer): Feedback {
  const count = Math.min(data.readUInt16BE(2), MAX_STATUSES);
  let statuses: number[] = [];
  let at = 8;
  for (; statuses.length < count && at + 2 <= data.length; at += 2)
    statuses = statuses.concat(statusesOf(data.readUInt16BE(at)));
  let ticks = data.readUIntBE(4, 3) * TICKS_PER_REFERENCE;
  const times: Feedback['times'] = [];
  for (const status of statuses.slice(0, count)) {
    // A status is also the length of its delta.
    if (status > LARGE || at + status > data.length) break;
    if (status !== LOST) ticks += status === SMALL ? data[at]! : data.readInt16BE(at);
    times.push(status === LOST ? undefined : ticks / TICKS_PER_MS);
    at += status;
  }
  return { base: data.readUInt16BE(0), times };
}
