/** What arrives on one m-line, and the requests that go back to its sender. */
import type { MediaKind } from '../../../src/sdp/types';
import type { Inlet } from './engine';
import type { Format } from './format';
import { writeNack, writePli } from './packets/rtcp';
import type { RtpPacket } from './packets/rtp';
import { type Piece, type SiteClock, Stream } from './stream';

export interface Sink {
  take(source: Source, stream: Stream, piece: Piece): void;
  /** The source has ended. */
  lose(source: Source): void;
}

/** Chromium ignores requests that are less than 300 ms apart. */
export const KEY_FRAME_INTERVAL = 320;

export class Source implements Inlet {
  readonly sinks = new Set<Sink>();
  /** With simulcast there would be one for each layer, and a sink would choose among them. */
  stream?: Stream;
  private keyFrameWanted = false;
  private askedAt = -Infinity;
  private loudness = 0;
  private levels = 0;

  constructor(
    readonly kind: MediaKind,
    private readonly siteClock: SiteClock,
    private readonly sendRtcp: (data: Buffer) => void,
  ) {}

  takeLevel(): number {
    const mean = this.levels && this.loudness / this.levels;
    this.loudness = this.levels = 0;
    return mean;
  }

  receive(packet: RtpPacket, format: Format, now: number): void {
    if (!this.stream?.continuesWith(packet)) {
      // Padding on another SSRC is a probe, not a new stream.
      if (this.stream && packet.payload.length === 0) return;
      this.stream = new Stream(this.kind, packet, now, this.siteClock);
    }
    this.pass(this.stream, this.stream.take(packet, format, now, false));
  }

  /** RFC 4588 §4. Probes come this way too, as padding or as repeats. */
  repair(packet: RtpPacket, format: Format, now: number): void {
    const { stream } = this;
    if (!stream || packet.payload.length <= 2) return;
    const original = {
      ...packet,
      ssrc: stream.ssrc,
      sequence: packet.payload.readUInt16BE(),
      payload: packet.payload.subarray(2),
    };
    if (stream.continuesWith(original)) this.pass(stream, stream.take(original, format, now, true));
  }

  /** Requests merge, and repeat until a key frame comes. */
  requestKeyFrame(now: number): void {
    if (this.kind !== 'video') return;
    this.keyFrameWanted = true;
    if (!this.stream || now - this.askedAt < KEY_FRAME_INTERVAL) return;
    this.askedAt = now;
    this.sendRtcp(writePli(this.stream.ssrc));
  }

  tick(now: number): void {
    if (this.keyFrameWanted && this.sinks.size > 0) this.requestKeyFrame(now);
    const missing = this.stream?.takeNacks(now);
    if (this.stream && missing?.length) this.sendRtcp(writeNack(this.stream.ssrc, missing));
  }

  close(): void {
    for (const sink of this.sinks) sink.lose(this);
    this.sinks.clear();
    this.stream = undefined;
  }

  private pass(stream: Stream, piece: Piece | undefined): void {
    if (!piece) return;
    if (piece.entry) this.keyFrameWanted = false;
    if (piece.level?.length) {
      // RFC 6464 §3.
      this.loudness += 127 - (piece.level[0]! & 127);
      this.levels++;
    }
    for (const sink of this.sinks) sink.take(this, stream, piece);
  }
}
