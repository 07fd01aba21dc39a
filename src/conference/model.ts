/** A conference's state (RFC 4575 §5), as far as it is used. */

export const CONFERENCE_INFO_TYPE = 'application/conference-info+xml';

export type EndpointStatus =
  | 'pending'
  | 'dialing-out'
  | 'dialing-in'
  | 'alerting'
  | 'on-hold'
  | 'connected'
  | 'muted-via-focus'
  | 'disconnecting'
  | 'disconnected';

export interface Medium {
  id: string;
  type?: string;
  /** From our focus: the id of the capture, in its advertisements, that this stream carries. */
  label?: string;
  /** From our focus: the CSRC under which it forwards the stream, in decimal. */
  sourceId?: string;
  status?: 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';
}

export interface Endpoint {
  entity: string;
  displayText?: string;
  status?: EndpointStatus;
  /** The URI of whoever invited it. */
  referredBy?: string;
  joiningMethod?: 'dialed-in' | 'dialed-out' | 'focus-owner';
  disconnectionMethod?: 'departed' | 'booted' | 'failed' | 'busy';
  media: Medium[];
}

/** Our focus gives it to a user whose hand is up. */
export const RAISED_HAND = 'raised-hand';

export interface User {
  entity: string;
  displayText?: string;
  /** Our focus gives the host the role `host`. */
  roles: string[];
  endpoints: Endpoint[];
}

/** What becomes of a newcomer. The host sets it by a REFER whose target is the conference, with `;entry=`. */
export const ENTRIES = ['open', 'lobby', 'locked'] as const;
export type Entry = (typeof ENTRIES)[number];

export interface ConferenceState {
  entity: string;
  subject?: string;
  active?: boolean;
  locked?: boolean;
  /** From our focus: whether newcomers wait for the host. */
  lobby?: boolean;
  /** From our focus: the password with which a guest signs in. */
  guestKey?: string;
  users: User[];
}
