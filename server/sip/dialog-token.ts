/**
 * The user part of this proxy's Record-Route. It names both ends of a dialog, so the proxy keeps no
 * state for calls (RFC 3261 §16.6 step 4, after the flow token of RFC 5626 §5.3).
 */
import { createHash } from 'node:crypto';
import { header, type SipRequest } from './message';

export interface DialogEnd {
  flowId: string;
  /** A digest of the user, by which the same client is recognised on a later connection. */
  user: string;
}

export interface DialogToken {
  /** A digest of the caller's tag, which tells the direction of a request. */
  callerTag: string;
  caller: DialogEnd;
  callee: DialogEnd;
}

/** Short, and safe in a URI. It differs from call to call, and stays the same when the server restarts. */
export function digest(request: SipRequest, value: string): string {
  return createHash('sha256')
    .update(`${header(request, 'Call-ID')}\n${value}`)
    .digest('hex')
    .slice(0, 12);
}

export function formatToken({ callerTag, caller, callee }: DialogToken): string {
  return [callerTag, caller.flowId, caller.user, callee.flowId, callee.user].join('-');
}

export function parseToken(text: string): DialogToken | undefined {
  if (!/^[\da-f]+(-[\da-f]+){4}$/.test(text)) return undefined;
  const [callerTag = '', callerFlow = '', callerUser = '', calleeFlow = '', calleeUser = ''] =
    text.split('-');
  return {
    callerTag,
    caller: { flowId: callerFlow, user: callerUser },
    callee: { flowId: calleeFlow, user: calleeUser },
  };
}
