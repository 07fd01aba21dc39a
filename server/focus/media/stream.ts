/** One SSRC that arrives: its numbering without wraps, what is missing from it, and when it was captured. */
import { OVERHEAD_BYTES } from './downlink';
import { CLOCK_RATES, type Format } from './format';
import { History, HISTORY_LENGTH } from './history';
import type { Reception, Report } from './packets/rtcp';
import { extensionOf, NOTHING, type RtpPacket } from './packets/rtp';
import { SEQUENCES, TIMESTAMPS, unwrap } from './packets/serial';
import { readVp8, type Vp8Payload } from './packets/vp8';
import { RateMeter } from './rate';

/** A packet, read once for all who receive it. None of its numbers wraps. */
export interface Piece {
  index: number;
  timestamp: number;
  pictureId: number;
  at: number;
  marker: boolean;
  /** Whether a receiver can begin here. */
  entry: boolean;
  /** Empty for padding, which is passed on so that its number leaves no gap. */
  payload: Buffer;
  level: Buffer | undefined;
  colour: Buffer | undefined;
}

const NACK_INTERVAL = 100;
const NACK_TRIES = 6;
/** Milliseconds per report by which a clock offset may grow, to follow drift. */
const DRIFT = 0.2;
const CLOCK_STEP = 1000;
/** Bits per second, for each pixel of the height squared: about what browsers spend. */
const USUAL_RATE = 4;

/** Maps a site's wall clock onto the focus's. One offset for all its streams keeps them in step. */
export class SiteClock {
  offset = Infinity;

  /** The report that took least time on the way is the best witness. */
  observe(sent: number, arrived: number): void {
    const sample = arrived - sent;
    this.offset = sample - this.offset > CLOCK_STEP ? sample : Math.min(sample, this.offset + DRIFT);
  }
}

export class Stream {
  readonly ssrc: number;
  readonly history = new History<Piece>();
  readonly keyFrame = { wanted: false, askedAt: -Infinity };
  highest: number;
  /** Of its pictures; 0 until a key frame has come. */
  height = 0;
  /** When it last brought more than padding. */
  heardAt: number;
  private readonly meter = new RateMeter();
  private readonly first: number;
  private readonly ticksPerMs: number;
  private timestamp: number;
  private pictureId = 0;
  private readonly missing = new Map<number, { tries: number; askedAt: number }>();
  /** Until a sender report comes, the quickest packet tells the time. */
  private guess: { timestamp: number; time: number };
  private report?: { timestamp: number; time: number; token: number; at: number };
  private received = 0;
  private reported = { expected: 0, received: 0 };
  private jitter = 0;
  private transit?: number;

  constructor(
    kind: Format['kind'],
    packet: RtpPacket,
    now: number,
    private readonly siteClock: SiteClock,
  ) {
    this.ssrc = packet.ssrc;
    this.first = packet.sequence;
    this.heardAt = now;
    this.highest = packet.sequence - 1;
    this.timestamp = packet.timestamp;
    this.ticksPerMs = CLOCK_RATES[kind] / 1000;
    this.guess = { timestamp: packet.timestamp, time: now };
  }

  get bitrate(): number {
    return this.meter.bitrate ?? USUAL_RATE * this.height ** 2;
  }

  /** After a longer gap than anyone could repair, it is better to begin again. */
  continuesWith({ ssrc, sequence }: RtpPacket): boolean {
    return ssrc === this.ssrc && unwrap(sequence, this.highest, SEQUENCES) - this.highest < HISTORY_LENGTH;
  }

  /** Returns nothing for a repeat. */
  take(
    packet: RtpPacket,
    { kind, ids, feedback }: Format,
    now: number,
    repaired: boolean,
  ): Piece | undefined {
    const index = unwrap(packet.sequence, this.highest, SEQUENCES);
    if (index <= this.highest - HISTORY_LENGTH || this.history.get(index)) return undefined;
    const vp8 = kind === 'video' ? readVp8(packet.payload) : undefined;
    const payload = kind === 'video' ? (vp8?.uniform ?? NOTHING) : packet.payload;
    const timestamp = payload.length ? unwrap(packet.timestamp, this.timestamp, TIMESTAMPS) : this.timestamp;
    const piece: Piece = {
      index,
      timestamp,
      pictureId: vp8 ? this.pictureIdOf(vp8, timestamp, index) : this.pictureId,
      at: now,
      marker: packet.marker,
      entry: vp8?.startsKeyFrame ?? (payload.length > 0 && index > this.highest),
      payload,
      level: extensionOf(packet, ids.level),
      colour: extensionOf(packet, ids.colour),
    };
    this.history.add(piece);
    this.height = vp8?.height ?? this.height;
    if (!repaired) this.received++;
    if (index > this.highest) this.advance(piece, kind === 'video' || feedback.includes('nack'));
    else this.missing.delete(index);
    return piece;
  }

  /** The numbers to ask for now. */
  takeNacks(now: number): number[] {
    const due: number[] = [];
    for (const [index, gap] of this.missing) {
      if (gap.tries >= NACK_TRIES || index <= this.highest - HISTORY_LENGTH) this.missing.delete(index);
      else if (now - gap.askedAt >= NACK_INTERVAL) {
        gap.tries++;
        gap.askedAt = now;
        due.push(index & 0xffff);
      }
    }
    return due;
  }

  noteReport({ time, timestamp, token }: Extract<Report, { type: 'sender' }>, now: number): void {
    this.siteClock.observe(time, now);
    this.report = { time, timestamp: unwrap(timestamp, this.timestamp, TIMESTAMPS), token, at: now };
  }

  /** The stream's timestamp for what is captured at a time on the focus's clock. */
  timestampAt(time: number): number {
    const anchor = this.report ?? this.guess;
    const offset = this.report ? this.siteClock.offset : 0;
    return anchor.timestamp + (time - anchor.time - offset) * this.ticksPerMs;
  }

  /** RFC 3550 §6.4.1, for the time since the last call. Nothing if the stream has been silent. */
  takeReception(now: number): Reception | undefined {
    const { ssrc, highest, received, jitter, report, reported } = this;
    const expected = highest - this.first + 1;
    if (expected === reported.expected) return undefined;
    this.reported = { expected, received };
    const fraction = Math.max(0, 1 - (received - reported.received) / (expected - reported.expected));
    const lost = Math.max(0, expected - received);
    return {
      ssrc,
      fraction,
      lost,
      highest,
      jitter,
      token: report?.token ?? 0,
      delay: report ? now - report.at : 0,
    };
  }

  private advance({ index, timestamp, pictureId, at, payload }: Piece, repairable: boolean): void {
    for (let gap = this.highest + 1; repairable && gap < index; gap++)
      this.missing.set(gap, { tries: 0, askedAt: -Infinity });
    this.highest = index;
    if (payload.length === 0) return;
    this.heardAt = at;
    this.meter.add(payload.length + OVERHEAD_BYTES, at);
    this.timestamp = timestamp;
    this.pictureId = pictureId;
    const transit = at * this.ticksPerMs - timestamp;
    this.jitter += (Math.abs(transit - (this.transit ?? transit)) - this.jitter) / 16;
    this.transit = transit;
    if (!this.report && timestamp > this.timestampAt(at)) this.guess = { timestamp, time: at };
  }

  private pictureIdOf({ pictureId, pictureIds }: Vp8Payload, timestamp: number, index: number): number {
    if (pictureId !== undefined) return unwrap(pictureId, this.pictureId, pictureIds);
    // A source that has no picture ids gets its frames counted.
    if (index > this.highest) return this.pictureId + (timestamp === this.timestamp ? 0 : 1);
    const neighbours = [this.history.get(index - 1), this.history.get(index + 1)];
    const sibling = neighbours.find((each) => each?.timestamp === timestamp);
    return sibling?.pictureId ?? neighbours[0]?.pictureId ?? this.pictureId;
  }
}
