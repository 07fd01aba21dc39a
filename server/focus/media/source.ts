/** What arrives on one m-line, in one layer or several, and the requests that go back to its sender. */
import type { MediaKind } from '../../../src/sdp/types';
import type { Inlet } from './engine';
import type { Format } from './format';
import { writeNack, writePli } from './packets/rtcp';
import type { RtpPacket } from './packets/rtp';
import { type Piece, type SiteClock, Stream } from './stream';

export interface Sink {
  /** The tallest picture that it has a use for. */
  readonly height: number;
  take(source: Source, stream: Stream, piece: Piece): void;
  /** The source has ended. */
  lose(source: Source): void;
}

/** Chromium ignores requests that are less than 300 ms apart. */
export const KEY_FRAME_INTERVAL = 320;
/** A sender drops layers from the top, without a word. One that is this far behind a smaller one has gone. */
const SILENT_LAYER_MS = 1000;
/** Any other goes when the m-line turns to a picture with fewer layers. Slow slides may pause for nearly as long. */
const STALE_LAYER_MS = 5000;
/** A layer takes a moment to start again, so one that was wanted lately is kept going. */
const DEMAND_LASTS_MS = 5000;

export class Source implements Inlet {
  readonly sinks = new Set<Sink>();
  /** Those that arrive now, smallest first. */
  layers: readonly Stream[] = [];
  /** By their place in the description's list of rids. */
  private readonly places = new Map<number, Stream>();
  private demand?: { height: number; at: number };
  private loudness = 0;
  private levels = 0;

  constructor(
    readonly kind: MediaKind,
    private readonly siteClock: SiteClock,
    private readonly sendRtcp: (data: Buffer) => void,
  ) {}

  get streams(): Stream[] {
    return [...this.places.values()];
  }

  /** The tallest picture that anyone has a use for. */
  get wantedHeight(): number {
    return this.demand?.height ?? Infinity;
  }

  takeLevel(): number {
    const mean = this.levels && this.loudness / this.levels;
    this.loudness = this.levels = 0;
    return mean;
  }

  receive(packet: RtpPacket, format: Format, now: number, place = 0): void {
    let stream = this.places.get(place);
    if (!stream?.continuesWith(packet)) {
      // Padding on another SSRC is a probe, not a new stream.
      if (stream && packet.payload.length === 0) return;
      this.places.set(place, (stream = new Stream(this.kind, packet, now, this.siteClock)));
      this.sortLayers();
    }
    this.pass(stream, stream.take(packet, format, now, false));
    // Sound cannot wait for the next tick.
    if (this.kind === 'audio') this.askForMissing(stream, now);
  }

  /** RFC 4588 §4. Probes come this way too, as padding or as repeats. */
  repair(packet: RtpPacket, format: Format, now: number, place = 0): void {
    const stream = this.places.get(place);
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
  requestKeyFrame({ keyFrame, ssrc }: Stream, now: number): void {
    keyFrame.wanted = true;
    if (now - keyFrame.askedAt < KEY_FRAME_INTERVAL) return;
    keyFrame.askedAt = now;
    this.sendRtcp(writePli(ssrc));
  }

  tick(now: number): void {
    if (this.kind !== 'video' || this.places.size === 0) return;
    this.sortLayers();
    for (const stream of this.places.values()) {
      // Only a key frame tells how large a layer is.
      const wanted = this.layers.includes(stream) ? stream.keyFrame.wanted : stream.height === 0;
      if (wanted && this.sinks.size > 0) this.requestKeyFrame(stream, now);
      this.askForMissing(stream, now);
    }
    let height = 0;
    for (const sink of this.sinks) height = Math.max(height, sink.height);
    this.demand ??= { height: Infinity, at: now };
    if (height >= this.demand.height || now - this.demand.at > DEMAND_LASTS_MS)
      this.demand = { height, at: now };
  }

  /** A new association numbers its packets anew. */
  restart(): void {
    this.places.clear();
    this.layers = [];
  }

  close(): void {
    for (const sink of this.sinks) sink.lose(this);
    this.sinks.clear();
    this.restart();
  }

  private askForMissing(stream: Stream, now: number): void {
    const missing = stream.takeNacks(now);
    if (missing.length > 0) this.sendRtcp(writeNack(stream.ssrc, missing));
  }

  private sortLayers(): void {
    const all = [...this.places]
      .sort(([a, x], [b, y]) => x.height - y.height || a - b)
      .map(([, each]) => each);
    const sized = all.some(({ height }) => height > 0) ? all.filter(({ height }) => height > 0) : all;
    this.layers = sized.filter(({ heardAt }, index) =>
      sized.every((other, at) => other.heardAt - heardAt < (at < index ? SILENT_LAYER_MS : STALE_LAYER_MS)),
    );
  }

  private pass(stream: Stream, piece: Piece | undefined): void {
    if (!piece) return;
    if (piece.entry && this.kind === 'video') {
      stream.keyFrame.wanted = false;
      this.sortLayers();
    }
    if (piece.level?.length) {
      // RFC 6464 §3.
      this.loudness += 127 - (piece.level[0]! & 127);
      this.levels++;
    }
    for (const sink of this.sinks) sink.take(this, stream, piece);
  }
}
