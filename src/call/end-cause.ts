import type { Reason, SessionEnd } from '../sip/session';
import type { ReferFailure } from './meeting-state';
import type { EndCause } from './state';

const STATUSES = {
  busy: [486, 600],
  offline: [404, 410, 430, 480, 484, 604],
  'no-answer': [408, 487],
  forbidden: [401, 403, 407],
  'too-large': [413, 513],
} as const;

export function isTooLarge(status: number): boolean {
  return (STATUSES['too-large'] as readonly number[]).includes(status);
}

/** What a BYE says beyond itself (RFC 3326). */
export const BYE_REASONS = {
  removed: { cause: 403, text: 'Removed by the host' },
  'ended-for-all': { cause: 410, text: 'The host ended the conference' },
  replaced: { cause: 200, text: 'Call replaced' },
  /** A focus is stopping, and its participants may rejoin. */
  'connection-lost': { cause: 503, text: 'Service stopping' },
} satisfies Record<string, Reason>;

/** How a focus refuses a newcomer. The detail goes in a Warning. */
export const DOOR_REFUSALS = {
  locked: { status: 403, detail: 'the conference is locked' },
  'turned-away': { status: 603, detail: 'the host did not admit the caller' },
  'ended-for-all': { status: 410, detail: 'the conference ended while the caller waited' },
};

export type ByeCause = { type: keyof typeof BYE_REASONS };

export function causeOf(end: SessionEnd): EndCause {
  if (end.type === 'hung-up') {
    const types = Object.keys(BYE_REASONS) as ByeCause['type'][];
    const type = types.find((each) => BYE_REASONS[each].text === end.reason?.text);
    return type ? { type } : { type: 'hung-up', by: end.by };
  }
  if (end.type !== 'rejected') return end;
  const { status, by, detail } = end;
  const refusals = Object.keys(DOOR_REFUSALS) as (keyof typeof DOOR_REFUSALS)[];
  const refusal = refusals.find((type) => DOOR_REFUSALS[type].detail === detail);
  if (refusal) return { type: refusal };
  if (status === 603 || by === 'local') return { type: 'declined', by };
  if ([415, 488, 606].includes(status)) {
    // A Warning is written from the other side's point of view, so it is quoted and not taken as ours.
    const reason = 'the other side cannot use our sound or picture';
    return { type: 'incompatible', detail: detail ? `${reason} (“${detail}”)` : reason };
  }
  const types = Object.keys(STATUSES) as (keyof typeof STATUSES)[];
  return {
    type: types.find((type) => (STATUSES[type] as readonly number[]).includes(status)) ?? 'refused',
    status,
  };
}

/** The status with which to report a call that never connected. */
export function statusOfCause(cause: EndCause): number {
  if ('status' in cause) return cause.status;
  const statuses: Partial<Record<EndCause['type'], number>> = {
    declined: 603,
    'turned-away': 603,
    locked: 403,
    cancelled: 487,
    incompatible: 488,
  };
  return statuses[cause.type] ?? 503;
}

/** `null` for a success. */
export function referFailureOf(status: number): ReferFailure | null {
  if (status < 300) return null;
  if (status === 487) return 'cancelled';
  const { type } = causeOf({ type: 'rejected', by: 'remote', status });
  return (
    (['busy', 'offline', 'declined', 'no-answer', 'forbidden'] as const).find((each) => each === type) ??
    'failed'
  );
}
