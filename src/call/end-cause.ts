import type { SessionEnd } from '../sip/session';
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

export function causeOf(end: SessionEnd): EndCause {
  if (end.type !== 'rejected') return end;
  const { status, by, detail } = end;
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
