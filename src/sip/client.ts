import { authorize, challengesOf } from './digest';
import type { IncomingResponse, Outcome, OutgoingRequest } from './message';
import type { ClientTransaction, Credentials, Stack } from './stack';

export interface RequestHandlers {
  /** The CSeq for an authenticated second try; by default one more than the first had. */
  nextCseq?(): number;
  /** Hears the CSeq of each try. */
  sending?(cseq: number): void;
  provisional?(response: IncomingResponse): void;
  /** Called once, except that every 2xx to an INVITE is reported. `request` is the one that was answered. */
  final(outcome: Outcome, request: OutgoingRequest): void;
}

/** A proxy and the far end may each ask once, and one of them may find its nonce stale. */
const MAX_CHALLENGES = 3;

/** Sends a request, answering digest challenges. Cancelling waits for a provisional response (RFC 3261 §9.1). */
export function sendRequest(
  stack: Stack,
  credentials: Credentials | null,
  first: OutgoingRequest,
  handlers: RequestHandlers,
): ClientTransaction {
  let transaction: ClientTransaction | undefined;
  let state: 'calling' | 'proceeding' | 'cancel-wanted' | 'cancel-sent' = 'calling';
  let challenges = 0;

  const cancel = (): void => {
    if (state === 'cancel-sent') return;
    if (state === 'proceeding') transaction?.cancel();
    state = state === 'proceeding' ? 'cancel-sent' : 'cancel-wanted';
  };

  const authenticated = (request: OutgoingRequest, response: IncomingResponse): OutgoingRequest | null => {
    if (!credentials || state.startsWith('cancel') || challenges++ >= MAX_CHALLENGES) return null;
    const fresh = challengesOf(response).filter(
      ({ field, parameters }) =>
        parameters.get('stale')?.toLowerCase() === 'true' ||
        !request.headers.some(([name]) => name === field),
    );
    const header = authorize(credentials, request, fresh);
    if (!header) return null;
    const headers = [...request.headers.filter(([name]) => name !== header[0]), header];
    return { ...request, headers, cseq: handlers.nextCseq?.() ?? request.cseq + 1 };
  };

  const attempt = (request: OutgoingRequest): void => {
    state = 'calling';
    handlers.sending?.(request.cseq);
    transaction = stack.send(request, (outcome) => {
      if (outcome.type !== 'response') return handlers.final(outcome, request);
      const { response } = outcome;
      if (response.status >= 200) {
        const retry = authenticated(request, response);
        return retry ? attempt(retry) : handlers.final(outcome, request);
      }
      const wanted = state === 'cancel-wanted';
      if (state !== 'cancel-sent') state = 'proceeding';
      if (wanted) cancel();
      handlers.provisional?.(response);
    });
  };

  attempt(first);
  return { cancel };
}
