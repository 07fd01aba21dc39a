/** The names and enumerations of the conference-info schema (RFC 4575 §6). */
export const CONFERENCE_NAMESPACE = 'urn:ietf:params:xml:ns:conference-info';

export const ELEMENT_STATES = ['full', 'partial', 'deleted'] as const;
export const JOINING_METHODS = ['dialed-in', 'dialed-out', 'focus-owner'] as const;
export const DISCONNECTION_METHODS = ['departed', 'booted', 'failed', 'busy'] as const;
export const MEDIA_STATUSES = ['sendrecv', 'sendonly', 'recvonly', 'inactive'] as const;

/** From the most present to the least. */
export const ENDPOINT_STATUSES = [
  'connected',
  'muted-via-focus',
  'on-hold',
  'alerting',
  'dialing-in',
  'dialing-out',
  'pending',
  'disconnecting',
  'disconnected',
] as const;

/** Our focus's keyword for whether it has its lobby on, and its purpose for the URI that holds the guest key. */
export const LOBBY_KEYWORDS = { on: 'lobby', off: 'no-lobby' };
export const GUEST_PURPOSE = 'guest-access';
