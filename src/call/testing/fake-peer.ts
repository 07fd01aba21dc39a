/** A WebRTC stack without media. It is as strict as a browser about the order and content of descriptions. */
import { EventEmitter } from 'eventemitter3';
import { agreed, receives, sends } from '../../sdp/direction';
import { isLive, parseDocument } from '../../sdp/document';
import type { Direction } from '../../sdp/types';
import type { Channel, ChannelEvents, Feed, MediaPeer, MediaPeerEvents, OfferRequest } from '../media-peer';

interface Slot {
  mid: string;
  type: string;
  direction: Direction | 'stopped';
}

const peers = new Map<string, FakePeer>();
let made = 0;

export class FakeChannel extends EventEmitter<ChannelEvents> implements Channel {
  other?: FakeChannel;
  closed = false;
  private last = 0;

  constructor(private readonly peer: FakePeer) {
    super();
  }

  send(text: string) {
    this.later(() => this.other?.emit('message', text));
  }

  close() {
    if (this.closed) return;
    this.closed = true;
    this.later(() => {
      this.other?.close();
      this.emit('close');
    });
  }

  later(deliver: () => void) {
    this.last = Math.max(this.last, Date.now() + this.peer.latency());
    setTimeout(deliver, this.last - Date.now());
  }
}

export class FakePeer extends EventEmitter<MediaPeerEvents> implements MediaPeer {
  slots: Slot[] = [];
  readonly feeds = new Map<string, Feed>();
  readonly bitrates = new Map<string, number | undefined>();
  readonly channels = new Map<number, FakeChannel>();
  remote?: FakePeer;
  closed = false;
  /** While set, no exchange brings the link up. */
  blackHole = false;
  latency = () => 3;
  /** Called whenever something is put on a sender. */
  onSend: (mid: string, feed: Feed) => void = () => {};
  private readonly fingerprint = (++made)
    .toString(16)
    .padStart(8, '0')
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
  private pending: Slot[] | null = null;
  private nextMid = 0;
  private role = 'actpass';
  private credentials = 0;

  constructor() {
    super();
    peers.set(this.fingerprint, this);
  }

  async offer({ directions, add, restartIce }: OfferRequest) {
    if (this.pending) throw new Error('an offer is pending');
    if (restartIce) this.credentials++;
    const free = this.slots.filter(
      ({ direction, mid }) => direction === 'stopped' && !this.stopping.has(mid),
    );
    for (const [mid, direction] of directions) {
      const slot = this.slots.find((each) => each.mid === mid && each.direction !== 'stopped');
      if (!slot || direction !== 'stopped') continue;
      slot.direction = 'stopped';
      this.stopping.add(mid);
    }
    const slots = this.slots.map((slot) =>
      slot.direction === 'stopped'
        ? { ...slot }
        : { ...slot, direction: directions.get(slot.mid) ?? slot.direction },
    );
    const place = (type: string, direction: Direction) => {
      const slot = { mid: String(this.nextMid++), type, direction };
      const reused = free.shift();
      slots[reused ? this.slots.indexOf(reused) : slots.length] = slot;
      return slot.mid;
    };
    const added = add.map(({ kind, direction }) => place(kind, direction));
    const hasData = slots.some(({ type, direction }) => type === 'application' && direction !== 'stopped');
    if (!hasData && [...this.channels.values()].some(({ closed }) => !closed))
      place('application', 'sendrecv');
    this.pending = slots;
    await this.work();
    return { sdp: this.write(slots, 'actpass'), added };
  }

  private readonly stopping = new Set<string>();

  async applyAnswer(sdp: string) {
    const { pending } = this;
    const { media } = parseDocument(sdp);
    if (!pending) throw new Error('no offer is pending');
    if (media.map(({ mid }) => mid).join() !== pending.map(({ mid }) => mid).join()) {
      throw new Error('the m-lines of the answer do not match the offer');
    }
    const live = media.find(isLive);
    const role = live?.setup === 'active' ? 'passive' : 'active';
    if (
      this.role !== 'actpass' &&
      this.role !== role &&
      this.remote?.fingerprint === live?.fingerprint?.hash
    ) {
      throw new Error('the DTLS role changed');
    }
    await this.work();
    this.role = role;
    this.slots = pending.map((slot, index) => {
      const section = media[index]!;
      if (!isLive(section) || slot.direction === 'stopped') return { ...slot, direction: 'stopped' };
      return { ...slot, direction: agreed(slot.direction, section.direction ?? 'sendrecv') };
    });
    this.pending = null;
    this.stopping.clear();
    this.link(sdp);
  }

  async rollback() {
    this.pending = null;
    await this.work();
  }

  async answer(sdp: string, directions: ReadonlyMap<string, Direction>) {
    if (this.pending) throw new Error('an offer of ours is pending');
    const { media } = parseDocument(sdp);
    this.slots.forEach((slot, index) => {
      if (slot.direction !== 'stopped' && media[index]?.mid !== slot.mid)
        throw new Error('the m-lines moved');
    });
    await this.work();
    if (this.role === 'actpass') this.role = media[0]?.setup === 'active' ? 'passive' : 'active';
    this.slots = media.map((section) => {
      const { mid, type, direction = 'sendrecv' } = section;
      this.nextMid = Math.max(this.nextMid, (Number(mid) || 0) + 1);
      if (!isLive(section)) this.stopping.delete(mid);
      if (!isLive(section) || this.stopping.has(mid)) return { mid, type, direction: 'stopped' };
      return { mid, type, direction: agreed(directions.get(mid) ?? 'sendrecv', direction) };
    });
    this.link(sdp);
    // Like a browser, it gives a line that it stopped port 0 only in an offer of its own.
    const shown = this.slots.map((slot) =>
      this.stopping.has(slot.mid) ? { ...slot, direction: 'inactive' as const } : slot,
    );
    return this.write(shown, this.role);
  }

  send(mid: string, feed: Feed | null, maxBitrate?: number) {
    this.bitrates.set(mid, maxBitrate);
    if (!feed) return void this.feeds.delete(mid);
    this.feeds.set(mid, feed);
    this.onSend(mid, feed);
  }

  /** What arrives on an m-line. */
  arriving(mid: string): Feed | undefined {
    const index = this.slots.findIndex((slot) => slot.mid === mid);
    const [mine, theirs] = [this.slots[index], this.remote?.slots[index]];
    if (!mine || !theirs || mine.direction === 'stopped' || theirs.direction === 'stopped') return undefined;
    return receives(mine.direction) && sends(theirs.direction)
      ? this.remote?.feeds.get(theirs.mid)
      : undefined;
  }

  async flows(mid: string, way: 'in' | 'out') {
    return way === 'out' ? this.feeds.has(mid) : this.arriving(mid) !== undefined;
  }

  openChannel(streamId: number) {
    const channel = new FakeChannel(this);
    this.channels.set(streamId, channel);
    this.pair();
    return channel;
  }

  close() {
    this.closed = true;
    this.feeds.clear();
    peers.delete(this.fingerprint);
  }

  private work() {
    return new Promise((resolve) => setTimeout(resolve, this.latency()));
  }

  private link(sdp: string) {
    this.remote = peers.get(parseDocument(sdp).media.find(isLive)?.fingerprint?.hash ?? '');
    this.pair();
    setTimeout(() => this.remote && !this.blackHole && this.emit('link', 'connected'), 20);
  }

  private pair() {
    if (this.remote?.remote !== this) return;
    for (const [id, channel] of this.channels) {
      const other = this.remote.channels.get(id);
      if (!other || channel.other || other.other || channel.closed || other.closed) continue;
      [channel.other, other.other] = [other, channel];
      for (const each of [channel, other]) each.later(() => each.other!.emit('open'));
    }
  }

  private write(slots: readonly Slot[], setup: string): string {
    const live = slots.filter(({ direction }) => direction !== 'stopped');
    const formats: Record<string, string[]> = {
      audio: ['UDP/TLS/RTP/SAVPF 111', 'a=rtpmap:111 opus/48000/2', 'a=rtcp-mux'],
      video: ['UDP/TLS/RTP/SAVPF 96', 'a=rtpmap:96 VP8/90000', 'a=rtcp-mux'],
      application: ['UDP/DTLS/SCTP webrtc-datachannel', 'a=sctp-port:5000', 'a=max-message-size:262144'],
    };
    const sections = slots.flatMap(({ mid, type, direction }) => [
      `m=${type} ${direction === 'stopped' ? 0 : 9} ${formats[type]![0]}`,
      'c=IN IP4 0.0.0.0',
      `a=mid:${mid}`,
      `a=ice-ufrag:user${this.credentials}`,
      'a=ice-pwd:0123456789012345678901',
      `a=fingerprint:sha-256 ${this.fingerprint}`,
      `a=setup:${setup}`,
      'a=candidate:1 1 udp 100 127.0.0.1 5000 typ host',
      ...(type === 'application' ? [] : [`a=${direction === 'stopped' ? 'inactive' : direction}`]),
      ...formats[type]!.slice(1),
    ]);
    const head = [
      'v=0',
      'o=- 1 1 IN IP4 127.0.0.1',
      's=-',
      't=0 0',
      `a=group:BUNDLE ${live.map(({ mid }) => mid).join(' ')}`,
    ];
    return [...head, ...sections, ''].join('\r\n');
  }
}
