/** The focus's end of one site's media: ties negotiation, the transport and the streams together. */
import { EventEmitter } from 'eventemitter3';
import type { Channel, Feed, LinkState, MediaPeerEvents, OfferRequest } from '../../../src/call/media-peer';
import { PictureSizes, SIZES_STREAM_ID } from '../../../src/call/picture-sizes';
import { sends } from '../../../src/sdp/direction';
import type { Direction } from '../../../src/sdp/types';
import { type MediaSlot, type Slot, writeLocal } from './description';
import { Dispatch } from './dispatch';
import type { ForwardingPeer, Inlet, Route, SwitchboardEvents } from './engine';
import { Intake } from './intake';
import { Jsep, type Proposal } from './jsep';
import { readRtcp } from './packets/rtcp';
import { clock } from './packets/serial';
import type { Certificate } from './transport/dtls';
import type { Candidate, IceLite } from './transport/ice';
import { Transport } from './transport/transport';

export interface PeerContext {
  ice: IceLite;
  certificate: Certificate;
  fault(error: unknown): void;
  /** `released` settles when the sockets are free. */
  closed(released: Promise<void>): void;
}

const TICK = 50;
const REPORT_INTERVAL = 1000;

const mediaOf = (slots: readonly Slot[]): MediaSlot[] => slots.filter((slot) => slot.type === 'media');

export class Peer extends EventEmitter<MediaPeerEvents> implements ForwardingPeer {
  readonly switchboard = new EventEmitter<SwitchboardEvents>();
  readonly feeds = new Map<string, Feed>();
  protected readonly transport: Transport;
  protected readonly jsep = new Jsep();
  private readonly intake = new Intake((data) => this.transport.sendRtcp(data));
  private readonly dispatch: Dispatch;
  private readonly maxBitrates = new Map<string, number | undefined>();
  private sizes?: PictureSizes;
  private readonly timer = setInterval(() => this.guard(() => this.tick(clock())), TICK);
  private listening?: Promise<Candidate[]>;
  private live: readonly Slot[] = [];
  private reportedAt = 0;
  private closed = false;

  constructor(private readonly context: PeerContext) {
    super();
    this.transport = new Transport(context.ice, context.certificate, context.fault);
    this.dispatch = new Dispatch(this.transport, () => this.notify('switched'));
    this.transport.on('rtp', (packet, now) => this.intake.receive(packet, now));
    this.transport.on('rtcp', (data, now) => this.receiveRtcp(data, now));
    this.transport.on('link', (state) => this.guard(() => this.linkChanged(state)));
    this.transport.on('moved', (role) => {
      if (this.jsep.link) this.jsep.link.role = role;
    });
    this.transport.on('keys', () => {
      this.intake.restart();
      this.configureOutlets();
    });
  }

  async offer(request: OfferRequest): Promise<{ sdp: string; added: string[] }> {
    const candidates = await this.listen();
    const proposal = this.jsep.offer(request, this.transport.channels.wanted);
    // Chromium answers for a new transport as the DTLS client, whatever it was before.
    if (this.jsep.link && proposal.order[0] !== this.jsep.tag) this.transport.expectMove('passive');
    return { sdp: this.describe(proposal, candidates), added: proposal.added };
  }

  async applyAnswer(sdp: string): Promise<void> {
    await this.listen();
    this.jsep.applyAnswer(sdp);
    this.apply();
  }

  async rollback(): Promise<void> {
    this.jsep.rollback();
    if (!this.closed) this.apply();
  }

  async answer(sdp: string, directions: ReadonlyMap<string, Direction>): Promise<string> {
    const candidates = await this.listen();
    const { tag } = this.jsep;
    const proposal = this.jsep.answer(sdp, directions);
    if (tag !== undefined && tag !== this.jsep.tag && this.jsep.link)
      this.transport.expectMove(this.jsep.link.role);
    return this.describe(proposal, candidates);
  }

  send(mid: string, feed: Feed | null, maxBitrate?: number): void {
    if (this.closed) return;
    const changed = JSON.stringify(this.feeds.get(mid) ?? null) !== JSON.stringify(feed);
    if (feed) {
      this.feeds.set(mid, feed);
      this.maxBitrates.set(mid, maxBitrate);
    } else this.feeds.delete(mid);
    this.configureOutlets();
    if (changed) this.switchboard.emit('feeds');
  }

  async flows(mid: string, way: 'in' | 'out'): Promise<boolean> {
    if (way === 'in') return (this.intake.sources.get(mid)?.layers.length ?? 0) > 0;
    return (this.dispatch.outlets.get(mid)?.sent.packets ?? 0) > 0;
  }

  openChannel(streamId: number): Channel {
    const { channels } = this.transport;
    if (streamId !== SIZES_STREAM_ID)
      this.sizes ??= new PictureSizes(channels.open(SIZES_STREAM_ID), false, () => (this.sizes = undefined));
    return channels.open(streamId);
  }

  inlet(mid: string): Inlet | undefined {
    return this.intake.sources.get(mid);
  }

  forward(mid: string, route: Route | null): void {
    if (!this.closed) this.dispatch.outlet(mid).forward(route, clock());
  }

  carrying(mid: string): Route | undefined {
    return this.dispatch.outlets.get(mid)?.carrying;
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    clearInterval(this.timer);
    for (const mid of this.dispatch.outlets.keys()) this.dispatch.drop(mid, clock());
    this.feeds.clear();
    this.intake.configure([]);
    this.context.closed(this.transport.close());
  }

  protected startChannels(remotePort: number): void {
    this.transport.channels.start(remotePort);
  }

  private async listen(): Promise<Candidate[]> {
    if (!this.closed) this.listening ??= this.context.ice.listen();
    const candidates = await this.listening;
    if (this.closed || !candidates) throw new Error('the media connection is closed');
    return candidates;
  }

  private describe(proposal: Proposal, candidates: Candidate[]): string {
    this.context.ice.accept(proposal.credentials);
    this.apply();
    return writeLocal({ ...proposal, candidates, fingerprint: this.context.certificate.hash });
  }

  /** Brings the transport and the streams in line with the descriptions. */
  private apply(): void {
    const { slots, pending, link } = this.jsep;
    const before = this.live;
    const agreed = slots.filter(({ type }) => type !== 'stopped');
    const offered = (pending?.slots ?? []).filter(
      ({ type, mid }) => type !== 'stopped' && !agreed.some((slot) => slot.mid === mid),
    );
    this.live = [...agreed, ...offered];
    if (link) this.transport.connect(link.remote, link.role);

    const data = this.live.find((slot) => slot.type === 'data');
    if (data) this.startChannels(data.remotePort);
    else if (before.some(({ type }) => type === 'data')) this.transport.channels.stop('open');

    this.intake.configure(mediaOf(this.live));
    const gone = before.map(({ mid }) => mid).filter((mid) => !this.live.some((slot) => slot.mid === mid));
    for (const mid of gone) {
      this.dispatch.drop(mid, clock());
      this.maxBitrates.delete(mid);
    }
    this.configureOutlets();
    if (gone.filter((mid) => this.feeds.delete(mid)).length > 0) this.notify('feeds');
  }

  private configureOutlets(): void {
    const lines = mediaOf(this.jsep.slots).map(({ mid, direction, remote, ssrc }) => {
      const open = remote && sends(direction) && this.feeds.has(mid) && this.transport.secured;
      return {
        mid,
        line: open ? { format: remote.format, ssrc, maxBitrate: this.maxBitrates.get(mid) } : undefined,
      };
    });
    this.dispatch.configure(lines, clock());
  }

  private linkChanged(state: LinkState): void {
    // After an outage a browser would ask for key frames itself, but only every 3 s.
    if (state === 'connected')
      for (const outlet of this.dispatch.outlets.values()) outlet.requestKeyFrame(clock());
    this.emit('link', state);
  }

  private receiveRtcp(data: Buffer, now: number): void {
    for (const report of readRtcp(data)) {
      if (report.type === 'sender') this.intake.noteReport(report, now);
      else this.dispatch.noteReport(report, now);
    }
  }

  private tick(now: number): void {
    const { intake, dispatch, sizes } = this;
    intake.tick(now);
    for (const [mid, outlet] of dispatch.outlets) outlet.tileHeight = sizes?.wanted(mid) ?? Infinity;
    dispatch.tick(now);
    sizes?.tell(intake.wantedHeights());
    if (now - this.reportedAt >= REPORT_INTERVAL) {
      this.reportedAt = now;
      intake.report(now);
      dispatch.report(now);
    }
    this.transport.tick(now);
  }

  /** Listeners change routes, which they must not do in the middle of a packet. */
  private notify(event: keyof SwitchboardEvents): void {
    queueMicrotask(() => this.guard(() => this.closed || this.switchboard.emit(event)));
  }

  private guard(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.context.fault(error);
    }
  }
}
