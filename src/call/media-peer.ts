import type { EventEmitter } from 'eventemitter3';
import type { Content } from '../clue/model';
import type { Direction, MediaKind } from '../sdp/types';

/** What a sender carries: the site's ordinary camera or microphone, or a configured capture. */
export type Feed =
  | { type: 'basic'; kind: MediaKind }
  | { type: 'capture'; kind: MediaKind; captureId: string; content?: Content };

/** What goes first where the bandwidth does not do for all. */
export const PRECEDENCES = ['sound', 'presentation', 'speaker', 'other'] as const;
export type Precedence = (typeof PRECEDENCES)[number];

export interface OfferRequest {
  /** The direction of each existing m-line by mid. `stopped` gives it port 0 for good. */
  directions: ReadonlyMap<string, Direction | 'stopped'>;
  /** New m-lines. They take the places of stopped ones first. */
  add: readonly { kind: MediaKind; direction: Direction }[];
  restartIce: boolean;
  /** Whether new video m-lines that only send do so in several sizes (RFC 8853). */
  simulcast?: boolean;
}

export interface ChannelEvents {
  open: [];
  message: [data: string | Uint8Array];
  close: [];
}

/** A reliable, ordered data channel on a stream id that both sides know beforehand. */
export interface Channel extends EventEmitter<ChannelEvents> {
  send(text: string): void;
  close(): void;
}

export type LinkState = 'connecting' | 'connected' | 'interrupted' | 'failed';

export interface MediaPeerEvents {
  link: [state: LinkState];
}

/**
 * All that a call needs from a WebRTC stack. It follows JSEP (RFC 8829): descriptions are complete,
 * candidates included, and know nothing of CLUE. The call never runs two negotiation methods at once.
 */
export interface MediaPeer extends EventEmitter<MediaPeerEvents> {
  /** Makes and applies an offer. `added` holds the mids of `request.add`, in order. */
  offer(request: OfferRequest): Promise<{ sdp: string; added: string[] }>;
  applyAnswer(sdp: string): Promise<void>;
  /** Withdraws the pending offer, and the m-lines that it added. */
  rollback(): Promise<void>;
  /** Applies an offer and answers it, each m-line at most as `directions` says. A failure changes nothing. */
  answer(sdp: string, directions: ReadonlyMap<string, Direction>): Promise<string>;
  /** Sets what an m-line sends, with a limit in bits per second. `null` sends no RTP. */
  send(mid: string, feed: Feed | null, maxBitrate?: number, precedence?: Precedence): void;
  /** Whether media has been decoded from, or sent on, the m-line. */
  flows(mid: string, way: 'in' | 'out'): Promise<boolean>;
  /** Sends DTMF in RTP (RFC 4733), and says whether the m-line can carry it. */
  sendTones?(mid: string, tones: string): boolean;
  /** Opens the channel for picture sizes, if it is not open. */
  exchangeSizes?(): void;
  /** Opens the CLUE channel. The next offer has a data m-line if there is none yet. */
  openChannel(streamId: number): Channel;
  close(): void;
}
