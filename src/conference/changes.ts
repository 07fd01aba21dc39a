/** The events worth announcing (TS 183 005 §4.7.1.1.1). */
import type { ConferenceState, EndpointStatus, User } from './model';
import { ENDPOINT_STATUSES } from './schema';

export type Change = { type: 'established' } | { type: 'joined' | 'on-hold' | 'back' | 'left'; user: User };

/** That of the user's most present endpoint. A focus that gives none lists only who is there. */
export function statusOf({ endpoints }: User): EndpointStatus {
  return ENDPOINT_STATUSES.find((status) => endpoints.some((each) => each.status === status)) ?? 'connected';
}

export function changesBetween(before: ConferenceState | null, after: ConferenceState): Change[] {
  if (!before) return after.active === false ? [] : [{ type: 'established' }];
  const changes: Change[] = before.active === false && after.active ? [{ type: 'established' }] : [];
  const earlier = new Map(before.users.map((user) => [user.entity, user]));
  const note = (user: User, was: EndpointStatus, is: EndpointStatus) => {
    const type = transition(was, is);
    const isFocus = user.endpoints.some(({ joiningMethod }) => joiningMethod === 'focus-owner');
    if (type && !(type === 'left' && isFocus)) changes.push({ type, user });
  };
  for (const user of after.users) {
    const old = earlier.get(user.entity);
    note(user, old ? statusOf(old) : 'disconnected', statusOf(user));
  }
  const staying = new Set(after.users.map(({ entity }) => entity));
  for (const [entity, user] of earlier) if (!staying.has(entity)) note(user, statusOf(user), 'disconnected');
  return changes;
}

const takesPart = (status: EndpointStatus) => status === 'connected' || status === 'muted-via-focus';

function transition(was: EndpointStatus, is: EndpointStatus) {
  if (takesPart(is)) {
    if (was === 'on-hold') return 'back';
    return takesPart(was) ? undefined : 'joined';
  }
  if (is === 'on-hold') return takesPart(was) ? 'on-hold' : undefined;
  const wasThere = takesPart(was) || was === 'on-hold' || was === 'disconnecting';
  return is === 'disconnected' && wasThere ? 'left' : undefined;
}
