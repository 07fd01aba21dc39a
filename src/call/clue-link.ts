import { EventEmitter } from 'eventemitter3';
import { ClueEndpoint } from '../clue/endpoint';
import type { CaptureEncoding, ClueInfo } from '../clue/model';
import type { ClueChannel } from '../sdp/types';
import type { Channel, MediaPeer } from './media-peer';
import type { CallState, Chooser } from './state';

/** The stream id of the examples in RFC 8850 and TS 24.103. The other side may name another. */
export const DEFAULT_STREAM_ID = 2;

const STREAM_IDS = 256;

export interface Roles {
  provider: boolean;
  consumer: boolean;
}

interface ClueLinkEvents {
  change: [];
  problem: [detail: string];
  message: [way: 'in' | 'out', text: string];
}

type LinkState =
  /** No channel, or one that SDP has not agreed on yet. */
  { type: 'off' } | { type: 'opening' | 'open' | 'broken'; endpoint: ClueEndpoint };

/** The CLUE channel of a call, and the protocol on it. */
export class ClueLink extends EventEmitter<ClueLinkEvents> {
  private state: LinkState = { type: 'off' };
  private channel: { id: number; stream: Channel; open: boolean; early: (string | Uint8Array)[] } | null =
    null;
  /** A stream that is still closing cannot be opened again, so each channel takes another. */
  private nextStreamId = DEFAULT_STREAM_ID;
  /** The largest message that the other side takes, in bytes. */
  maxMessageSize = Infinity;
  private offered: ClueInfo | null = null;
  private chooser?: { choose: Chooser; encodings: readonly string[] };

  constructor(
    private readonly peer: MediaPeer,
    readonly roles: Roles,
  ) {
    super();
  }

  get status(): CallState['clue'] {
    const { state } = this;
    if (state.type === 'opening') return 'negotiating';
    if (state.type !== 'open' || state.endpoint.state === 'idle') return 'off';
    return state.endpoint.state === 'active' ? 'active' : 'negotiating';
  }

  /** Whether SDP has agreed on CLUE, even if the channel has failed since. */
  get enabled(): boolean {
    return this.state.type !== 'off';
  }

  get remoteRoles(): Roles | null {
    return this.endpoint?.peer ?? null;
  }

  get advertisement(): ClueInfo | null {
    return this.endpoint?.advertisement ?? null;
  }

  get sending(): readonly CaptureEncoding[] {
    return this.endpoint?.sending ?? [];
  }

  get receiving(): readonly CaptureEncoding[] {
    return this.endpoint?.receiving ?? [];
  }

  private get endpoint(): ClueEndpoint | undefined {
    return this.state.type === 'off' ? undefined : this.state.endpoint;
  }

  /** Makes sure of a channel on that stream, or on the present one, and returns its id. */
  prepare(id = this.channel?.id ?? this.nextStreamId): number {
    if (this.channel?.id === id) return id;
    this.disable();
    const channel: NonNullable<ClueLink['channel']> = {
      id,
      stream: this.peer.openChannel(id),
      open: false,
      early: [],
    };
    this.channel = channel;
    this.nextStreamId = (id + 2) % STREAM_IDS;
    channel.stream.on('open', () => {
      channel.open = true;
      this.start();
    });
    channel.stream.on('message', (data) => {
      if (this.state.type === 'open') this.state.endpoint.receive(data);
      else channel.early = [data];
    });
    // RFC 8848 §4.5.4.4: the media goes on as it was last configured.
    channel.stream.on('close', () => {
      if (this.state.type === 'off') return void (this.channel = null);
      this.state.endpoint.close();
      this.state = { type: 'broken', endpoint: this.state.endpoint };
      this.emit('change');
    });
    return id;
  }

  /** SDP has agreed on the channel. */
  enable({ maxMessageSize }: ClueChannel, initiator: boolean): void {
    const { channel } = this;
    if (this.state.type !== 'off' || !channel) return;
    this.maxMessageSize = maxMessageSize;
    const endpoint = new ClueEndpoint({
      ...this.roles,
      initiator,
      maxSendBytes: maxMessageSize,
      send: (text) => channel.stream.send(text),
    });
    endpoint.on('advertisement', () => this.configure());
    endpoint.on('change', () => this.emit('change'));
    endpoint.on('problem', (detail) => this.emit('problem', detail));
    endpoint.on('message', (way, text) => this.emit('message', way, text));
    endpoint.advertise(this.offered);
    this.state = { type: 'opening', endpoint };
    this.start();
  }

  disable(): void {
    this.endpoint?.removeAllListeners().close();
    this.channel?.stream.removeAllListeners().close();
    this.channel = null;
    this.state = { type: 'off' };
  }

  advertise(info: ClueInfo | null): void {
    if (info === this.offered) return;
    this.offered = info;
    if (this.state.type !== 'broken') this.endpoint?.advertise(info);
  }

  /** Chooses anew, among the encodings that SDP has described (RFC 8848 §4.4.1.1). */
  choose(choose: Chooser, encodings: readonly string[]): void {
    this.chooser = { choose, encodings };
    this.configure();
  }

  private configure(): void {
    const { chooser, advertisement, state } = this;
    if (state.type !== 'open' || !chooser || !advertisement) return;
    const choice = chooser.choose(advertisement, chooser.encodings, this.receiving);
    if (chooser.encodings.length > 0 || this.receiving.length > 0) state.endpoint.configure(choice);
  }

  private start(): void {
    if (this.state.type !== 'opening' || !this.channel?.open) return;
    const { endpoint } = this.state;
    this.state = { type: 'open', endpoint };
    endpoint.start();
    for (const data of this.channel.early.splice(0)) endpoint.receive(data);
    this.emit('change');
  }
}
