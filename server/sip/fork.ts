import { respondTo, rows, values, withValues, type Header, type SipResponse } from './message';
import type { Target } from './router';
import { isSuccess, type ClientTransaction, type ServerTransaction } from './transactions';

type OpenBranch = (target: Target, onResponse: (response: SipResponse) => void) => ClientTransaction;

/** RFC 3326: tells a device that stops ringing that it has not missed a call. */
const COMPLETED_ELSEWHERE: Header = ['Reason', 'SIP;cause=200;text="Call completed elsewhere"'];

/** Sends a request to all its targets at once: the response context of RFC 3261 §16.7. */
export function fork(server: ServerTransaction, targets: Target[], open: OpenBranch): void {
  const finals = new Map<Target, SipResponse>();
  const cancelAll = (reasons: Header[]) => branches.forEach((branch) => branch.cancel(reasons));

  const branches = targets.map((target) =>
    open(target, (received) => {
      if (received.status === 100) return;
      // The request's own Via stack, whatever the callee made of it.
      const response = withValues(received, 'Via', values(server.request, 'Via'));
      if (response.status < 300) server.respond(response);
      if (response.status < 200) return;
      if (!finals.has(target)) finals.set(target, response);
      if (isSuccess(response)) cancelAll([COMPLETED_ELSEWHERE]);
      if (response.status >= 600) cancelAll([['Reason', `SIP;cause=${response.status}`]]);
      if (server.status < 200 && finals.size === targets.length) {
        server.respond(bestResponse([...finals.values()]));
      }
    }),
  );
  server.onCancel = cancelAll;
  for (const branch of branches) branch.start();
}

const CHALLENGES = [401, 407];
const INVITES_RETRY = [...CHALLENGES, 415, 420, 422, 484];
const SAYS_LITTLE = [408, 480];

/** Lower is better: 6xx, then the lowest class, and within it what helps the caller most (step 6). */
function rank({ status }: SipResponse): number {
  if (status >= 600) return 0;
  const withinClass = INVITES_RETRY.includes(status) ? 0 : SAYS_LITTLE.includes(status) ? 2 : 1;
  return Math.floor(status / 100) * 10 + withinClass;
}

function bestResponse(finals: SipResponse[]): SipResponse {
  const best = finals.reduce((a, b) => (rank(b) < rank(a) ? b : a));
  // A 503 would claim that this proxy is out of service.
  if (best.status === 503) return respondTo(best, 500);
  if (!CHALLENGES.includes(best.status)) return best;
  const challenges = finals
    .filter((other) => other !== best && CHALLENGES.includes(other.status))
    .flatMap((other) => rows(other, 'WWW-Authenticate', 'Proxy-Authenticate'));
  return { ...best, headers: [...best.headers, ...challenges] };
}
