import { EventEmitter } from 'eventemitter3';
import type {
  Channel,
  Feed,
  LinkState,
  MediaPeer,
  MediaPeerEvents,
  OfferRequest,
  Precedence,
} from '../../call/media-peer';
import { PictureSizes, SIZES_STREAM_ID } from '../../call/picture-sizes';
import { sends } from '../../sdp/direction';
import { markPausedLayers } from '../../sdp/simulcast';
import type { Direction } from '../../sdp/types';
import type { Sources } from '../sources';
import { DataChannel } from './data-channel';
import { Gathering } from './gathering';
import { RIDS } from './layers';
import { Outlet } from './outlet';

export interface BrowserPeerOptions {
  iceServers: readonly RTCIceServer[];
  iceTransportPolicy?: RTCIceTransportPolicy;
  /** For an ICE restart, since a call may outlast the credentials that it began with. */
  currentIceServers?(): RTCIceServer[];
  sources: Sources;
}

const LEVEL_LASTS_MS = 1000;
const CLOSE_AFTER_MS = 100;

const LINK_STATES: Partial<Record<RTCPeerConnectionState, LinkState>> = {
  connecting: 'connecting',
  connected: 'connected',
  disconnected: 'interrupted',
  failed: 'failed',
};

/** A call's media on an RTCPeerConnection. */
export class BrowserPeer extends EventEmitter<MediaPeerEvents> implements MediaPeer {
  private readonly connection: RTCPeerConnection;
  private readonly gathering: Gathering;
  private readonly sources: Sources;
  private readonly currentIceServers?: () => RTCIceServer[];
  private readonly outlets = new Map<string, Outlet>();
  /** All that we send belongs to one stream, so that the other side keeps it in lip sync. */
  private readonly stream = new MediaStream();
  /** What the pending offer changed, for a rollback to undo. */
  private undo: (() => void)[] = [];
  /**
   * Added by an offer that was withdrawn. Chromium remembers their places, and would give the next new m-lines
   * to them even if they were stopped, so the next offer uses them.
   */
  private withdrawn: RTCRtpTransceiver[] = [];
  private answerStartedSender = false;
  private readonly layered = new WeakSet<RTCRtpSender>();
  private sizes?: PictureSizes;
  private readonly lastSources = new Map<string, string>();

  constructor({ iceServers, iceTransportPolicy, currentIceServers, sources }: BrowserPeerOptions) {
    super();
    this.sources = sources;
    this.currentIceServers = currentIceServers;
    this.connection = new RTCPeerConnection({ iceServers: [...iceServers], iceTransportPolicy });
    this.gathering = new Gathering(this.connection, iceServers);
    let wasConnected = false;
    this.connection.addEventListener('connectionstatechange', () => {
      const link = LINK_STATES[this.connection.connectionState];
      if (link === 'connected' && wasConnected)
        for (const outlet of this.outlets.values()) outlet.sendKeyFrame();
      wasConnected ||= link === 'connected';
      if (link) this.emit('link', link);
    });
  }

  /** The remote track of an m-line. */
  track(mid: string): MediaStreamTrack | undefined {
    return this.transceiver(mid)?.receiver.track;
  }

  /** Whom a focus is forwarding on an m-line now, by CSRC, and how loud the sound is, from 0 to 1. */
  source(mid: string): { id: string | null; level: number } {
    const receiver = this.transceiver(mid)?.receiver;
    const newest = (sources: RTCRtpContributingSource[] = []): RTCRtpContributingSource | undefined =>
      sources.toSorted((a, b) => b.timestamp - a.timestamp)[0];
    const csrc = newest(receiver?.getContributingSources());
    const ssrc = newest(receiver?.getSynchronizationSources());
    const fresh = ssrc && performance.timeOrigin + performance.now() - ssrc.timestamp < LEVEL_LASTS_MS;
    // The browser forgets a source ten seconds after its last frame, which an empty capture has stayed at.
    if (csrc) this.lastSources.set(mid, String(csrc.source));
    return { id: this.lastSources.get(mid) ?? null, level: fresh ? (ssrc.audioLevel ?? 0) : 0 };
  }

  async offer({
    directions,
    add,
    restartIce,
    simulcast,
  }: OfferRequest): Promise<{ sdp: string; added: string[] }> {
    this.undo = [];
    await this.makeRollbackSafe();
    const iceServers = restartIce && this.currentIceServers?.();
    if (iceServers && iceServers.length > 0)
      this.connection.setConfiguration({ ...this.connection.getConfiguration(), iceServers });
    for (const [mid, direction] of directions) {
      if (direction === 'stopped') this.transceiver(mid)?.stop();
      else this.direct(mid, direction);
    }
    const added = add.map(({ kind, direction }) => {
      const layered = simulcast && kind === 'video' && direction === 'sendonly';
      const transceiver =
        this.withdrawn.find(({ receiver }) => receiver.track.kind === kind) ??
        this.connection.addTransceiver(kind, {
          direction,
          streams: [this.stream],
          sendEncodings: layered ? RIDS.map((rid) => ({ rid, active: false })) : [{ active: false }],
        });
      if (layered) this.layered.add(transceiver.sender);
      transceiver.direction = direction;
      this.withdrawn = this.withdrawn.filter((each) => each !== transceiver);
      this.undo.push(() => this.withdrawn.push(transceiver));
      return transceiver;
    });
    for (const transceiver of this.withdrawn.splice(0)) transceiver.stop();
    const sdp = await this.gathering.describe(await this.connection.createOffer({ iceRestart: restartIce }));
    return { sdp, added: added.map(({ mid }) => mid ?? '') };
  }

  async applyAnswer(sdp: string): Promise<void> {
    await this.setRemote('answer', sdp);
    this.undo = [];
  }

  async rollback(): Promise<void> {
    const { connection } = this;
    if (connection.signalingState === 'closed') return;
    if (connection.signalingState === 'have-local-offer')
      await connection.setLocalDescription({ type: 'rollback' });
    if (connection.signalingState === 'have-remote-offer')
      await connection.setRemoteDescription({ type: 'rollback' });
    for (const step of this.undo.splice(0)) step();
  }

  async answer(sdp: string, directions: ReadonlyMap<string, Direction>): Promise<string> {
    this.undo = [];
    try {
      await this.setRemote('offer', sdp);
      this.answerStartedSender = false;
      for (const [mid, direction] of directions) {
        const transceiver = this.transceiver(mid);
        if (transceiver && sends(direction) && !transceiver.currentDirection?.startsWith('send')) {
          transceiver.sender.setStreams(this.stream);
          this.answerStartedSender = true;
        }
        this.direct(mid, direction);
      }
      return await this.gathering.describe(await this.connection.createAnswer());
    } catch (error) {
      await this.rollback();
      throw error;
    }
  }

  send(mid: string, feed: Feed | null, maxBitrate?: number, precedence?: Precedence): void {
    const sender = this.transceiver(mid)?.sender;
    const outlet =
      this.outlets.get(mid) ??
      (sender && new Outlet(sender, this.sources, this.layered.has(sender) ? RIDS.length : 1));
    outlet?.set(feed, maxBitrate, precedence);
    if (outlet && sender) this.outlets.set(mid, outlet);
    else this.outlets.delete(mid);
  }

  async flows(mid: string, way: 'in' | 'out'): Promise<boolean> {
    const transceiver = this.transceiver(mid);
    const report = await transceiver?.[way === 'in' ? 'receiver' : 'sender']
      .getStats()
      .catch(() => undefined);
    let flowing = false;
    report?.forEach((stats: RTCInboundRtpStreamStats & RTCOutboundRtpStreamStats) => {
      if (stats.type === 'inbound-rtp')
        flowing ||= !!(stats.kind === 'video' ? stats.framesDecoded : stats.packetsReceived);
      if (stats.type === 'outbound-rtp')
        flowing ||= !!(stats.kind === 'video' ? stats.framesSent : stats.packetsSent);
    });
    return flowing;
  }

  sendTones(mid: string, tones: string): boolean {
    const dtmf = this.transceiver(mid)?.sender.dtmf;
    if (!dtmf?.canInsertDTMF) return false;
    dtmf.insertDTMF(dtmf.toneBuffer + tones);
    return true;
  }

  exchangeSizes(): void {
    if (this.sizes) return;
    const sizes = new PictureSizes(this.openChannel(SIZES_STREAM_ID), true, () => (this.sizes = undefined));
    this.sizes = sizes.on('change', () => {
      for (const [mid, outlet] of this.outlets) outlet.setWantedHeight(sizes.wanted(mid));
    });
  }

  /** Tells a focus how tall each picture is shown, by mid. */
  showAt(heights: ReadonlyMap<string, number>): void {
    this.sizes?.tell(heights);
  }

  /** What the browser has counted, of one m-line's incoming stream or of all. */
  stats(mid?: string): Promise<RTCStatsReport | undefined> {
    const subject = mid === undefined ? this.connection : this.transceiver(mid)?.receiver;
    return subject?.getStats().catch(() => undefined) ?? Promise.resolve(undefined);
  }

  openChannel(streamId: number): Channel {
    return new DataChannel(this.connection, streamId);
  }

  close(): void {
    this.removeAllListeners();
    for (const outlet of this.outlets.values()) outlet.close();
    this.outlets.clear();
    // Chromium never frees a connection that is closed while its state events are queued.
    setTimeout(() => this.connection.close(), CLOSE_AFTER_MS);
  }

  /**
   * Chromium's rollback tears down a video m-line whose sender began in the answer before. Answering the same
   * offer once more, which changes nothing on the wire, prevents that.
   */
  private async makeRollbackSafe(): Promise<void> {
    const { connection } = this;
    if (!this.answerStartedSender || !connection.currentRemoteDescription) return;
    this.answerStartedSender = false;
    await this.setRemote('offer', connection.currentRemoteDescription.sdp);
    await connection.setLocalDescription();
  }

  private async setRemote(type: 'offer' | 'answer', sdp: string): Promise<void> {
    const pausedRids = (mid: string): string[] => {
      const encodings = this.transceiver(mid)?.sender.getParameters().encodings ?? [];
      return encodings.flatMap(({ rid, active }) => (rid && active === false ? rid : []));
    };
    await this.connection.setRemoteDescription({ type, sdp: markPausedLayers(sdp, pausedRids) });
    for (const outlet of this.outlets.values()) outlet.restoreLayers();
  }

  private transceiver(mid: string): RTCRtpTransceiver | undefined {
    return this.connection.getTransceivers().find((each) => each.mid === mid && each.direction !== 'stopped');
  }

  private direct(mid: string, direction: Direction): void {
    const transceiver = this.transceiver(mid);
    if (!transceiver || transceiver.direction === direction) return;
    const before = transceiver.direction;
    transceiver.direction = direction;
    this.undo.push(() => {
      if (transceiver.direction !== 'stopped') transceiver.direction = before;
    });
  }
}
