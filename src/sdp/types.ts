export type MediaKind = 'audio' | 'video';

export type Direction = 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';

export const MEDIA_KINDS: readonly MediaKind[] = ['audio', 'video'];

/** An audio or video m-line whose port is not 0, from its author's point of view. */
export interface MediaLine {
  mid: string;
  kind: MediaKind;
  direction: Direction;
  /** Whether its mid is in the CLUE group. */
  controlled: boolean;
  label?: string;
  /** The most that its author wants to receive, in bits per second. */
  maxBitrate?: number;
}

/** A CLUE data channel that is in the CLUE group (RFC 8848 §4.2, RFC 8850 §3.3). */
export interface ClueChannel {
  streamId: number;
  /** Infinite where the author states no limit (RFC 8841 §6.1). */
  maxMessageSize: number;
}

/** A floor control server and our identity on it (RFC 8857 §7). */
export interface FloorServer {
  uri: string;
  conferenceId: number;
  userId: number;
  floorId: number;
}

/** Our part in floor control: a client, or the server that is described. */
export type FloorAnnotation = 'client' | FloorServer;

/** What a description from the other side says, and the text to give the WebRTC stack. */
export interface RemoteDescription {
  sdp: string;
  lines: MediaLine[];
  channel: ClueChannel | null;
  floor: FloorServer | null;
  /** Whether it has a mandatory QoS precondition that only the other side can meet, and has not yet. */
  awaitsReservation: boolean;
  /** The mid of the bundle's tagged m-line, if the other side has released it. */
  parked?: string;
}

/** What the wire says beyond the WebRTC stack's own description. */
export interface Annotations {
  /** Our CLUE stream id, or `null` to leave CLUE out. */
  streamId: number | null;
  /** The CLUE-controlled m-lines by mid, each with its label if it has one. */
  controlled: ReadonlyMap<string, string | undefined>;
  /** The mid of the bundle's tagged m-line, if we have released it. */
  parked?: string;
  /** Without it, a floor control m-line is rejected. A server's offer adds one where there has been none. */
  floor?: FloorAnnotation;
}

/** A description that cannot be used. The message is a phrase for people. */
export class SdpError extends Error {}
