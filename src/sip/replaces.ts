/** Naming another dialog: Replaces (RFC 3891) and Target-Dialog (RFC 4538). */
import { addressOfRecord } from './address';
import { type DialogId, dialogKey } from './dialog';
import { type Header, readNameAddress, readParameterized } from './header';
import { senderOf } from './identity';
import type { IncomingRequest } from './message';
import type { Session } from './session';

/** The Replaces value with which the other side of our dialog finds it. */
export function replacesValue({ callId, localTag, remoteTag }: DialogId): string {
  return `${callId};to-tag=${remoteTag};from-tag=${localTag}`;
}

/** Its tags are named from the recipient's point of view (RFC 4538 §3). */
export function targetDialog({ callId, localTag, remoteTag }: DialogId): Header {
  return ['Target-Dialog', `${callId};local-tag=${remoteTag};remote-tag=${localTag}`];
}

function readId(value: string, local: string, remote: string): DialogId {
  const { value: callId, parameters } = readParameterized(value);
  // RFC 3891 §6.1: a tag of 0 stands for none.
  const tag = (name: string): string => parameters.get(name)?.replace(/^0$/, '') ?? '';
  return { callId, localTag: tag(local), remoteTag: tag(remote) };
}

/** The dialog of ours that a request says it belongs with. */
export function targetedDialog(request: IncomingRequest): DialogId | undefined {
  if (request.toTag) return { callId: request.callId, localTag: request.toTag, remoteTag: request.fromTag };
  const value = request.header('target-dialog');
  return value === undefined ? undefined : readId(value, 'local-tag', 'remote-tag');
}

export type Replacement<T> =
  { type: 'none' } | { type: 'refused'; status: number } | { type: 'replaces'; target: T };

/** RFC 3891 §3. `candidates` are the live sessions and those that ended a moment ago. */
export function checkReplaces<T extends { session: Session }>(
  invite: IncomingRequest,
  candidates: readonly T[],
): Replacement<T> {
  const values = invite.list('replaces');
  const [value] = values;
  if (value === undefined) return { type: 'none' };
  const refused = (status: number): Replacement<T> => ({ type: 'refused', status });
  const { parameters } = readParameterized(value);
  if (values.length > 1 || !parameters.has('to-tag') || !parameters.has('from-tag')) return refused(400);

  const key = dialogKey(readId(value, 'to-tag', 'from-tag'));
  const target = candidates.find(({ session }) => session.hasDialog(key));
  if (!target) return refused(481);
  const { session } = target;
  if (session.state === 'ended') return refused(603);
  if (session.state === 'early' && !session.isCaller) return refused(481);

  const referrer = invite.header('referred-by');
  const claims = [senderOf(invite).uri, ...(referrer ? [readNameAddress(referrer).uri] : [])].map(
    addressOfRecord,
  );
  if (!session.remoteAddresses.some((uri) => claims.includes(addressOfRecord(uri)))) return refused(403);
  if (session.state === 'established' && parameters.has('early-only')) return refused(486);
  return { type: 'replaces', target };
}
