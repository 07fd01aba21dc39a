/** What leaves on one m-line: one unbroken RTP stream, whichever source it is taken from. */
import { randomInt } from 'node:crypto';
import type { Route } from './engine';
import { CLOCK_RATES, type Format } from './format';
import { History } from './history';
import { writeSenderReport } from './packets/rtcp';
import { type Extension, writeRtp } from './packets/rtp';
import { SEQUENCES, unwrap } from './packets/serial';
import { BLACK_FRAME, setPictureId } from './packets/vp8';
import { type Sink, Source } from './source';
import type { Piece, Stream } from './stream';
import type { Transport } from './transport/transport';

export type Wire = Pick<Transport, 'sendRtp' | 'resend' | 'sendRtcp'>;

interface Numbers {
  index: number;
  timestamp: number;
  pictureId: number;
}

/** A stream that is being forwarded from its packet `from` on, with `shift` added to its numbers. */
interface Splice {
  route: Route;
  stream: Stream;
  from: number;
  shift: Numbers;
}

/** No later packet reveals the loss of a black frame, so it is repeated. */
const BLACK_FRAMES = 3;
const BLACK_INTERVAL = 100;
const MAX_RESENDS = 8;
const RESEND_WINDOW = 2000;
/** One receiver must not make a source spend its bit rate on key frames, which all would see. */
const REFRESH_INTERVAL = 1000;
const NO_SHIFT: Numbers = { index: 0, timestamp: 0, pictureId: 0 };
const sendTime = Buffer.alloc(3);

export class Outlet implements Sink {
  /** The share of packets that the receiver last reported lost. */
  loss = 0;
  readonly sent = { packets: 0, octets: 0 };
  private line?: { format: Format; ssrc: number };
  private wanted: Route | null = null;
  private splice?: Splice;
  private sources: Source[] = [];
  /** The highest numbers that have left. */
  private readonly last: Numbers = { index: randomInt(2 ** 15), timestamp: 0, pictureId: randomInt(2 ** 14) };
  /** When the timestamp was 0. Timestamps follow capture time, so that one mapping holds for all sources. */
  private epoch?: number;
  private readonly history = new History<{ index: number; at: number; sealed: Buffer; resends: number }>();
  private black = { left: 0, at: -Infinity };
  private refresh = { wanted: false, at: -Infinity };

  constructor(
    private readonly wire: Wire,
    private readonly onSwitch: () => void,
  ) {}

  get carrying(): Route | undefined {
    return this.splice?.route;
  }

  /** Without a line nothing leaves, and the route waits. */
  configure(line: { format: Format; ssrc: number } | undefined, now: number): void {
    if (line?.ssrc !== this.line?.ssrc) {
      this.cut(undefined);
      this.history.forget();
      this.black.left = BLACK_FRAMES;
    }
    this.line = line;
    this.subscribe();
    this.tick(now);
  }

  forward(route: Route | null, now: number): void {
    if (!route && this.wanted) this.black = { left: BLACK_FRAMES, at: -Infinity };
    this.wanted = route;
    const { splice } = this;
    if (splice && route?.inlet === splice.route.inlet) {
      if (route.sourceId !== splice.route.sourceId) this.onSwitch();
      splice.route = route;
    } else if (route?.inlet.kind !== 'video') this.cut(undefined);
    this.subscribe();
    this.tick(now);
  }

  take(source: Source, stream: Stream, piece: Piece): void {
    const { splice, wanted } = this;
    if (stream === splice?.stream) {
      if (piece.index >= splice.from) this.send(piece, splice.shift, splice.route.sourceId, piece.at);
    } else if (piece.entry && source === wanted?.inlet) this.begin(wanted, stream, piece);
  }

  lose(source: Source): void {
    if (source === this.splice?.route.inlet) this.cut(undefined);
  }

  /** What never arrived here is already being asked of the source, and is passed on when it comes. */
  resend(sequences: readonly number[]): void {
    for (const sequence of sequences) {
      const entry = this.history.get(unwrap(sequence, this.last.index, SEQUENCES));
      if (entry && entry.resends++ < MAX_RESENDS) this.wire.resend(entry.sealed);
    }
  }

  requestKeyFrame(now: number): void {
    this.refresh.wanted = true;
    this.tick(now);
  }

  tick(now: number): void {
    if (this.line?.format.kind !== 'video') return;
    const refreshing = this.refresh.wanted && now - this.refresh.at >= REFRESH_INTERVAL;
    if (refreshing) this.refresh = { wanted: false, at: now };
    const source = this.wanted?.inlet;
    if (source instanceof Source) {
      if (refreshing || !this.splice || source.stream !== this.splice.stream) source.requestKeyFrame(now);
    } else if (this.sent.packets > 0) {
      if (refreshing) this.black.left ||= 1;
      if (this.black.left > 0 && now - this.black.at >= BLACK_INTERVAL) this.sendBlack(now);
    }
  }

  report(now: number): void {
    this.history.forget(now - RESEND_WINDOW);
    const { line, splice } = this;
    if (!line || !splice) return;
    const timestamp = splice.stream.timestampAt(now) + splice.shift.timestamp;
    this.wire.sendRtcp(writeSenderReport(line.ssrc, now, Math.round(timestamp), this.sent));
  }

  private begin(route: Route, stream: Stream, piece: Piece): void {
    const age = stream.timestampAt(piece.at) - piece.timestamp;
    const next = this.next(piece.at, age);
    const shift = {
      index: next.index - piece.index,
      timestamp: next.timestamp - piece.timestamp,
      pictureId: next.pictureId - piece.pictureId,
    };
    this.cut({ route, stream, from: piece.index, shift });
    this.subscribe();
    this.refresh.wanted = false;
    // The rest of the key frame may have overtaken its first packet.
    for (let index = piece.index; index <= stream.highest; index++) {
      const each = stream.history.get(index);
      if (each) this.send(each, shift, route.sourceId, piece.at);
    }
  }

  /** The numbers for a new frame that was captured `age` ticks ago. */
  private next(now: number, age: number): Numbers {
    const { last } = this;
    const kind = this.line?.format.kind ?? 'video';
    const ticksPerMs = CLOCK_RATES[kind] / 1000;
    // A source whose reports are nonsense must not throw the line's clock off for those that follow.
    const captured = now - Math.min(Math.max(age / ticksPerMs, 0), RESEND_WINDOW);
    this.epoch ??= captured - randomInt(1000, 2 ** 20);
    const earliest = last.timestamp + (kind === 'audio' ? 20 : 1) * ticksPerMs;
    const onTime = Math.round((captured - this.epoch) * ticksPerMs);
    const timestamp = Math.max(onTime, earliest);
    if (earliest - onTime > RESEND_WINDOW * ticksPerMs) this.epoch = captured - timestamp / ticksPerMs;
    return { index: last.index + 1, timestamp, pictureId: last.pictureId + 1 };
  }

  private sendBlack(now: number): void {
    this.black = { left: this.black.left - 1, at: now };
    const frame = {
      at: now,
      marker: true,
      entry: true,
      payload: BLACK_FRAME,
      level: undefined,
      colour: undefined,
    };
    this.send({ ...this.next(now, 0), ...frame }, NO_SHIFT, 0, now);
  }

  private send(piece: Piece, shift: Numbers, csrc: number, now: number): void {
    if (!this.line) return;
    const { last } = this;
    const { kind, ids, payloadType } = this.line.format;
    const { payload, level, colour, marker } = piece;
    const index = piece.index + shift.index;
    const timestamp = piece.timestamp + shift.timestamp;
    const pictureId = piece.pictureId + shift.pictureId;
    last.index = Math.max(last.index, index);
    last.timestamp = Math.max(last.timestamp, timestamp);
    last.pictureId = Math.max(last.pictureId, pictureId);

    const extensions: Extension[] = [];
    if (ids.level && level?.length === 1) extensions.push([ids.level, level]);
    // The longer form is for HDR, which VP8 cannot carry.
    if (ids.colour && colour?.length === 4) extensions.push([ids.colour, colour]);
    if (ids.sendTime) {
      sendTime.writeUIntBE(Math.floor((now % 64_000) * 262.144), 0, 3);
      extensions.push([ids.sendTime, sendTime]);
    }
    // The payload is shared with other outlets, each of which writes its own id before it copies.
    if (kind === 'video' && payload.length > 0) setPictureId(payload, pictureId);
    const header = { marker, payloadType, sequence: index, timestamp, ssrc: this.line.ssrc, csrc };
    const sealed = this.wire.sendRtp(writeRtp(header, extensions, payload));
    if (!sealed) return;
    this.sent.packets++;
    this.sent.octets += payload.length;
    if (kind === 'video') this.history.add({ index, at: now, sealed, resends: 0 });
  }

  private cut(splice: Splice | undefined): void {
    if (splice === this.splice) return;
    this.splice = splice;
    this.onSwitch();
  }

  private subscribe(): void {
    const sources = [this.wanted?.inlet, this.splice?.route.inlet].filter(
      (inlet): inlet is Source => inlet instanceof Source && inlet.kind === this.line?.format.kind,
    );
    for (const source of this.sources) if (!sources.includes(source)) source.sinks.delete(this);
    for (const source of sources) source.sinks.add(this);
    this.sources = sources;
  }
}
