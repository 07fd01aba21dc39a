/** The RTCP that a forwarder reads and writes (RFC 3550 §6.4, RFC 4585 §6, RFC 5104 §4.3.1, REMB). */
import { type Feedback, readFeedback } from './feedback';

export type Report =
  /** `time` is in milliseconds since 1970; `token` is what a receiver report echoes. */
  | { type: 'sender'; ssrc: number; time: number; timestamp: number; token: number }
  | { type: 'loss'; ssrc: number; fraction: number }
  | { type: 'nack'; ssrc: number; sequences: number[] }
  | { type: 'keyFrame'; ssrc: number }
  | { type: 'bitrate'; bitrate: number }
  | ({ type: 'arrivals' } & Feedback);

export interface Reception {
  ssrc: number;
  fraction: number;
  lost: number;
  highest: number;
  jitter: number;
  token: number;
  /** Milliseconds since the sender report that `token` names. */
  delay: number;
}

const [SR, RR, SDES, TRANSPORT, PAYLOAD] = [200, 201, 202, 205, 206];
const [NACK, PLI, FIR, APPLICATION] = [1, 1, 4, 15];
const REMB = 0x52454d42;
const NTP_TO_UNIX = 2_208_988_800;
/** The sender of feedback, which belongs to no stream. */
const REPORTER = 1;
export const CNAME = 'focus';

/** RFC 5761 §4. */
export const isRtcp = (data: Buffer): boolean => data[1]! >= 192 && data[1]! <= 223;

/** Reads a compound packet as far as it is well formed. */
export function readRtcp(data: Buffer): Report[] {
  const reports: Report[] = [];
  for (let at = 0; at + 4 <= data.length;) {
    const end = at + 4 + 4 * data.readUInt16BE(at + 2);
    if (data[at]! >> 6 !== 2 || end > data.length) break;
    reports.push(...readOne(data[at + 1]!, data[at]! & 31, data.subarray(at + 4, end)));
    at = end;
  }
  return reports;
}

function* readOne(type: number, count: number, body: Buffer): Generator<Report> {
  const words = body.length / 4;
  const word = (index: number): number => body.readUInt32BE(4 * index);
  if (words < 2) return;
  if (type === SR && words >= 6) {
    const time = (word(1) - NTP_TO_UNIX + word(2) / 2 ** 32) * 1000;
    yield { type: 'sender', ssrc: word(0), time, timestamp: word(3), token: body.readUInt32BE(6) };
  }
  if (type === SR || type === RR) {
    for (let at = type === SR ? 6 : 1, left = count; left > 0 && at + 6 <= words; at += 6, left--)
      yield { type: 'loss', ssrc: word(at), fraction: (word(at + 1) >>> 24) / 256 };
  } else if (type === TRANSPORT && count === NACK) {
    const sequences: number[] = [];
    for (let at = 2; at < words; at++) {
      const [first, mask] = [word(at) >>> 16, (word(at) << 1) | 1];
      for (let bit = 0; bit <= 16; bit++) if (mask & (1 << bit)) sequences.push((first + bit) & 0xffff);
    }
    yield { type: 'nack', ssrc: word(1), sequences };
  } else if (type === TRANSPORT && count === APPLICATION && words >= 4) {
    yield { type: 'arrivals', ...readFeedback(body.subarray(8)) };
  } else if (type === PAYLOAD && count === PLI) {
    yield { type: 'keyFrame', ssrc: word(1) };
  } else if (type === PAYLOAD && count === FIR) {
    for (let at = 2; at + 2 <= words; at += 2) yield { type: 'keyFrame', ssrc: word(at) };
  } else if (type === PAYLOAD && count === APPLICATION && words >= 4 && word(2) === REMB) {
    yield { type: 'bitrate', bitrate: (word(3) & 0x3ffff) * 2 ** ((word(3) >>> 18) & 63) };
  }
}

function write(type: number, count: number, words: readonly number[], tail: readonly number[] = []): Buffer {
  const length = words.length + Math.ceil(tail.length / 4);
  const data = Buffer.alloc(4 + 4 * length);
  data.set([0x80 | count, type]);
  data.writeUInt16BE(length, 2);
  words.forEach((word, index) => data.writeUInt32BE(word >>> 0, 4 + 4 * index));
  data.set(tail, 4 + 4 * words.length);
  return data;
}

const writeName = (ssrc: number): Buffer =>
  write(SDES, 1, [ssrc], [1, CNAME.length, ...Buffer.from(CNAME), 0]);

export function writeSenderReport(
  ssrc: number,
  time: number,
  timestamp: number,
  sent: { packets: number; octets: number },
): Buffer {
  const ntp = [Math.floor(time / 1000) + NTP_TO_UNIX, ((time % 1000) / 1000) * 2 ** 32];
  return Buffer.concat([write(SR, 0, [ssrc, ...ntp, timestamp, sent.packets, sent.octets]), writeName(ssrc)]);
}

export function writeReceiverReport(streams: readonly Reception[]): Buffer {
  const blocks = streams.flatMap(({ ssrc, fraction, lost, highest, jitter, token, delay }) => {
    const loss = (Math.min(255, fraction * 256) << 24) | Math.min(lost, 0x7fffff);
    return [ssrc, loss, highest, jitter, token, delay * 65.536];
  });
  return Buffer.concat([write(RR, streams.length, [REPORTER, ...blocks]), writeName(REPORTER)]);
}

export const writePli = (ssrc: number): Buffer => write(PAYLOAD, PLI, [REPORTER, ssrc]);

export function writeNack(ssrc: number, sequences: readonly number[]): Buffer {
  const items: number[] = [];
  for (const sequence of sequences) {
    const last = items.length - 1;
    const distance = last < 0 ? 0 : (sequence - (items[last]! >>> 16)) & 0xffff;
    if (distance >= 1 && distance <= 16) items[last]! |= 1 << (distance - 1);
    else items.push(sequence << 16);
  }
  return write(TRANSPORT, NACK, [REPORTER, ssrc, ...items]);
}

export function writeRemb(bitrate: number, ssrcs: readonly number[]): Buffer {
  const exponent = Math.max(0, 14 - Math.clz32(bitrate));
  const value = (ssrcs.length << 24) | (exponent << 18) | (bitrate >>> exponent);
  return write(PAYLOAD, APPLICATION, [REPORTER, 0, REMB, value, ...ssrcs]);
}

export function writeTransportFeedback(ssrc: number, words: number[], tail: number[]): Buffer {
  return write(TRANSPORT, APPLICATION, [REPORTER, ssrc, ...words], tail);
}
