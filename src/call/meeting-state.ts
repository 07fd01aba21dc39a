import type { EndpointStatus, Entry, Medium } from '../conference/model';
import type { Party } from '../sip/address';

/** One row of the roster. */
export interface Participant extends Party {
  status: EndpointStatus;
  isSelf: boolean;
  isHost: boolean;
  handRaised: boolean;
  /** Whether this side may remove the participant, or cancel its invitation. */
  removable: boolean;
  media: readonly Medium[];
}

/** The presentation floor, from this side. `holder` and `queue` are participants' URIs. */
export interface FloorState {
  /** `unavailable` where the focus offers no floor control; anyone may then present. */
  own: 'unavailable' | 'none' | 'requested' | 'queued' | 'granted';
  holder: string | null;
  queue: readonly string[];
}

export interface MeetingState {
  /** The conference URI. */
  uri: string;
  /** Empty until the first document comes. Those who have left are not listed. */
  participants: readonly Participant[];
  isHost: boolean;
  /** Whether the focus knows of raised hands and the host's mute. */
  takesOrders: boolean;
  /** Absent where the focus has no lobby, and so takes no orders about it. */
  entry?: Entry;
  /** Those in the lobby. Only the host is told. */
  waiting: readonly Party[];
  guestKey?: string;
  floor: FloorState;
}

/** Why an invitation, or a move to another call, came to nothing. */
export type ReferFailure =
  'busy' | 'offline' | 'declined' | 'no-answer' | 'forbidden' | 'cancelled' | 'failed';

/** Something to tell the person about the meeting. The first five are those of TS 183 005 §4.7.1.1.1. */
export type MeetingNews =
  | { type: 'established' }
  | { type: 'joined' | 'on-hold' | 'back' | 'left'; who: Party; isSelf: boolean }
  | { type: 'invitation-failed'; who: Party; reason: ReferFailure }
  | { type: 'not-allowed'; action: 'remove' | 'end' | 'cancel' }
  | { type: 'floor-revoked' | 'floor-denied' | 'silenced' }
  | { type: 'hand-raised'; who: Party }
  /** The roster stays as it was. */
  | { type: 'bad-roster'; detail: string };
