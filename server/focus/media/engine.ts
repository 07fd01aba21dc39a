/** All that the focus needs of a media engine. It forwards VP8 and Opus, and never decodes. */
import type { EventEmitter } from 'eventemitter3';
import type { Feed, MediaPeer, Precedence } from '../../../src/call/media-peer';

/** One stream that arrives from a site. The same m-line always gives the same object. */
export interface Inlet {
  readonly kind: Feed['kind'];
  /** The mean loudness since the last call, from 0 (silence, or no packets) to 127 (RFC 6464, inverted). */
  takeLevel(): number;
}

export interface Route {
  inlet: Inlet;
  /** Goes into each packet as its only CSRC, and into the roster as `src-id`. Never 0. */
  sourceId: number;
  /** What goes first on a slow link. By default `other`. */
  precedence?: Precedence;
}

export interface SwitchboardEvents {
  /** `feeds` has changed. */
  feeds: [];
  /** What `carrying` says has changed for some m-line. */
  switched: [];
}

/** The focus's end of one site's media. */
export interface ForwardingPeer extends MediaPeer {
  readonly switchboard: EventEmitter<SwitchboardEvents>;
  /** What the call has asked to be sent, by mid. No RTP leaves on any other m-line. */
  readonly feeds: ReadonlyMap<string, Feed>;
  inlet(mid: string): Inlet | undefined;
  /**
   * Chooses the source of an m-line. Video goes on with the old source until the new one has a key frame.
   * With `null`, audio stops and video shows a black frame whose CSRC is 0.
   */
  forward(mid: string, route: Route | null): void;
  /** The route whose packets are leaving on the m-line now. */
  carrying(mid: string): Route | undefined;
}

export interface MediaEngine {
  createPeer(): ForwardingPeer;
  close(): Promise<void>;
}
