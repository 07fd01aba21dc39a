/** What leaves on one m-line: one unbroken RTP stream, whichever source and layer it is taken from. */
import type { Claim } from './allocate';
import { repairSsrcOf } from './description';
import type { Downlink } from './downlink';
import type { Route } from './engine';
import type { Format } from './format';
import { History } from './history';
import { NO_SHIFT, Numbering, type Numbers } from './numbering';
import type { Pacer, Transmit } from './pacer';
import { writeSenderReport } from './packets/rtcp';
import { NOTHING, writeRtp } from './packets/rtp';
import { SEQUENCES, unwrap } from './packets/serial';
import { BLACK_FRAME } from './packets/vp8';
import { countExtension, type Sent, writeSent } from './sent';
import { type Sink, Source } from './source';
import type { Piece, Stream } from './stream';
import type { Transport } from './transport/transport';

export type Wire = Pick<Transport, 'sendRtp' | 'sendRtcp'>;

export interface Line {
  format: Format;
  ssrc: number;
  /** What SDP and the encoding group allow, in bits per second. */
  maxBitrate?: number;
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
/** Beyond this, what waits for a slow link gives way to a new key frame. */
const MAX_BACKLOG = 5000;
export const PADDING_BYTES = 255;

export class Outlet implements Sink {
  /** How tall the site shows the picture. */
  tileHeight = Infinity;
  /** How many layers, from the smallest, the site's link has room for. */
  granted = Infinity;
  /** Whether sound goes twice, which is sooner than a request for it could come. SRTP drops the copy. */
  doubles = false;
  readonly sent = { packets: 0, octets: 0 };
  private line?: Line;
  private wanted: Route | null = null;
  private splice?: Splice;
  private sources: Source[] = [];
  private readonly numbering = new Numbering();
  private padded = 0;
  private readonly history = new History<Sent>();
  private black = { left: 0, at: -Infinity };
  private refresh = { wanted: false, at: -Infinity };

  constructor(
    private readonly wire: Wire,
    private readonly downlink: Downlink,
    private readonly pacer: Pacer,
    private readonly onSwitch: () => void,
  ) {}

  get carrying(): Route | undefined {
    return this.splice?.route;
  }

  get height(): number {
    return this.wanted?.precedence === 'presentation' ? Infinity : this.tileHeight;
  }

  get claim(): Claim {
    const layers = this.line?.format.kind === 'video' ? this.usefulLayers() : [];
    const need = this.pacer.need(this.transmit);
    const rates = layers.map(({ bitrate }) => Math.max(bitrate, need));
    return { precedence: this.wanted?.precedence ?? 'other', rates, granted: this.granted };
  }

  /** Without a line nothing leaves, and the route waits. */
  configure(line: Line | undefined, now: number): void {
    if (line?.ssrc !== this.line?.ssrc) {
      this.abandon();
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
    } else if (piece.entry && source === wanted?.inlet && stream === this.chosenLayer())
      this.begin(wanted, stream, piece);
  }

  lose(source: Source): void {
    if (source === this.splice?.route.inlet) this.cut(undefined);
  }

  /**
   * What never arrived here is already being asked of the source, and is passed on when it comes.
   * Returns whether any had been sent.
   */
  resend(sequences: readonly number[], now: number): boolean {
    const { index } = this.numbering.last;
    const entries = sequences.flatMap((each) => this.history.get(unwrap(each, index, SEQUENCES)) ?? []);
    for (const entry of entries) if (entry.resends++ < MAX_RESENDS) this.pass(entry, now);
    return entries.length > 0;
  }

  /** Sends padding on the RTX stream, where it leaves no mark on the picture. Says whether this m-line can. */
  pad(packets: number, now: number): boolean {
    const { line } = this;
    if (line?.format.rtx === undefined || !line.format.ids.arrival) return false;
    const { timestamp } = this.numbering.last;
    const header = {
      marker: false,
      payloadType: line.format.rtx,
      timestamp,
      ssrc: repairSsrcOf(line.ssrc),
      csrc: undefined,
    };
    for (let left = packets; left > 0; left--) {
      const extensions = [
        countExtension(line.format.ids.arrival, this.downlink.noteSent(PADDING_BYTES, now)),
      ];
      this.wire.sendRtp(writeRtp({ ...header, sequence: this.padded++ }, extensions, NOTHING, PADDING_BYTES));
    }
    return true;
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
      // A layer that the link has no room for stops at once, for the sake of the sound.
      const tooLarge = this.splice && Math.max(source.layers.indexOf(this.splice.stream), 0) >= this.granted;
      if (tooLarge || this.pacer.delay(this.transmit, now) > MAX_BACKLOG) this.abandon();
      const layer = this.chosenLayer();
      if (layer && (refreshing || layer !== this.splice?.stream)) source.requestKeyFrame(layer, now);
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

  /** The source's layers up to the first that fills the tile, as far as the m-line's limit allows. */
  private usefulLayers(): Stream[] {
    const source = this.wanted?.inlet;
    const layers = source instanceof Source ? source.layers : [];
    return layers.filter(
      ({ bitrate }, index) =>
        index === 0 ||
        (layers[index - 1]!.height < this.height && bitrate <= (this.line?.maxBitrate ?? Infinity)),
    );
  }

  private chosenLayer(): Stream | undefined {
    return this.usefulLayers().slice(0, this.granted).at(-1);
  }

  private begin(route: Route, stream: Stream, piece: Piece): void {
    const age = stream.timestampAt(piece.at) - piece.timestamp;
    const next = this.numbering.next(this.line?.format.kind ?? 'video', piece.at, age);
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
    this.send({ ...this.numbering.next('video', now, 0), ...frame }, NO_SHIFT, 0, now);
  }

  private send(piece: Piece, shift: Numbers, csrc: number, now: number): void {
    if (!this.line) return;
    const { format, ssrc } = this.line;
    const index = piece.index + shift.index;
    const timestamp = piece.timestamp + shift.timestamp;
    const pictureId = piece.pictureId + shift.pictureId;
    this.numbering.note(index, timestamp, pictureId);
    this.pass(
      { index, timestamp, pictureId, at: now, piece, format, ssrc, csrc, count: undefined, resends: 0 },
      now,
    );
  }

  private pass(sent: Sent, now: number): void {
    if (sent.format.kind === 'audio') this.transmit(sent, now);
    else this.pacer.add(this.transmit, sent, now);
  }

  private readonly transmit: Transmit = (sent, now) => {
    const { format, piece, resends } = sent;
    if (resends > 0) return this.wire.sendRtp(writeSent(sent));
    if (format.kind === 'video' && format.ids.arrival)
      sent.count = this.downlink.noteSent(piece.payload.length, now);
    sent.at = now;
    this.history.add(sent);
    this.wire.sendRtp(writeSent(sent));
    if (format.kind === 'audio' && this.doubles) this.wire.sendRtp(writeSent(sent));
    this.sent.packets++;
    this.sent.octets += piece.payload.length;
  };

  /** Nothing more of the present stream leaves, not even a repair. */
  private abandon(): void {
    this.cut(undefined);
    this.history.forget();
    this.pacer.drop(this.transmit);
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
