import type { CaptureEncoding, ClueInfo } from '../clue/model';
import type { FloorAnnotation, FloorServer, MediaKind } from '../sdp/types';
import { addressOfRecord, type Party } from '../sip/address';
import type { MediaPeer } from './media-peer';

/** Why a call ended. `status` is the SIP status code, for diagnostics. */
export type EndCause =
  | { type: 'hung-up'; by: 'local' | 'remote' }
  /** The caller gave up before an answer. */
  | { type: 'cancelled'; by: 'local' | 'remote' }
  | { type: 'answered-elsewhere' }
  /** By a conference's host. */
  | { type: 'removed' | 'ended-for-all' | 'locked' | 'turned-away' }
  /** Another call has taken its place. */
  | { type: 'replaced' }
  | { type: 'declined'; by: 'local' | 'remote' }
  | { type: 'busy' | 'offline' | 'no-answer' | 'forbidden' | 'too-large' | 'refused'; status: number }
  /** `detail` is a phrase such as "the other side does not support ICE". */
  | { type: 'incompatible'; detail: string }
  | { type: 'connection-lost' | 'media-failed' };

export type Phase =
  /** We called; `alerting` once the other side rings, and `queued` while a conference has us wait in its lobby. */
  | { type: 'calling'; alerting: boolean; queued?: true }
  /** We are called. */
  | { type: 'ringing' }
  | { type: 'connected' }
  | { type: 'ended'; cause: EndCause };

/** Something that went wrong while the call goes on. */
export type Problem =
  | { type: 'offer-too-large' }
  | { type: 'offer-refused' | 'hold-refused'; status: number }
  | { type: 'bad-description'; detail: string }
  | { type: 'clue'; detail: string };

/** An m-line on which the other side sends. A CLUE-controlled one is listed once it is configured. */
export interface RemoteStream {
  mid: string;
  kind: MediaKind;
  capture?: { id: string; label: string };
}

/** What a connected call is trying to get back: only its way to the server, or its sound and picture. */
export type Trouble = 'signalling' | 'media' | null;

export interface CallState {
  phase: Phase;
  remote: Party;
  clue: 'off' | 'negotiating' | 'active';
  /** What the other side offers. */
  advertisement: ClueInfo | null;
  /** The labels of the other side's encodings that SDP has described. */
  encodings: readonly string[];
  streams: readonly RemoteStream[];
  /** The kinds of media that have a line outside CLUE. */
  basic: readonly MediaKind[];
  trouble: Trouble;
  /** Which sides hold the call, as negotiated. */
  hold: { local: boolean; remote: boolean };
  /** The conference URI, where the other side is a focus. */
  focus: string | null;
  floor: FloorServer | null;
}

/** Whom a call is with. It stays the same when another call takes its place to mend it. */
export const partnerOf = ({ focus, remote }: CallState): string => addressOfRecord(focus ?? remote.uri);

/** Picks what to receive, on the given encodings only. `current` is what is configured now. */
export type Chooser = (
  advertisement: ClueInfo,
  encodings: readonly string[],
  current: readonly CaptureEncoding[],
) => CaptureEncoding[];

/** What this side wants. The call works out the SIP, SDP and CLUE that make it so. */
export interface Wishes {
  /** What we advertise; `null` while there is nothing to send. */
  offered: ClueInfo | null;
  /** Whether we have something to send in a call without CLUE. */
  basic: Record<MediaKind, boolean>;
  choose: Chooser;
  hold?: boolean;
  /** False switches CLUE off, in mid-call too. */
  clue?: boolean;
  floor?: FloorAnnotation;
}

export interface CallSetup {
  peer: MediaPeer;
  wishes: Wishes;
  /** A passive side leaves it to the other to mend a broken call. */
  passive?: boolean;
  /** Makes offers in mid-call by UPDATE, where the other side allows it, and not by re-INVITE. */
  prefersUpdate?: boolean;
  /** Both by default. */
  roles?: { provider: boolean; consumer: boolean };
}
