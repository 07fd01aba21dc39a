/** The third leg of a shared call. */
import { CAPABILITIES } from '../../src/sip/capabilities';
import { Dialog } from '../../src/sip/dialog';
import type { Header } from '../../src/sip/header';
import type { Host } from '../../src/sip/host';
import { statusOf, succeeded } from '../../src/sip/message';
import { Leg, Refused, type Solicited } from './leg';

export interface Answered extends Solicited {
  leg: Leg;
}

export interface Invitation {
  /** Rejects with `Refused`. */
  answered: Promise<Answered>;
  cancel(): void;
}

const PROBE_MS = 5000;
/** With the probes that go unanswered, a vanished display is gone within 25 seconds. */
const MISSED_PROBES = 4;

/** Calls a display without SDP. Its offer waits in `answered` for the far end's answer. */
export function inviteDisplay(host: Host, uri: string, extra: readonly Header[], ringMs: number): Invitation {
  const { promise: answered, resolve, reject } = deferred<Answered>();
  const forks = new Map<string, () => void>();
  let over = false;
  const giveUp = (status: number): void => {
    clearTimeout(limit);
    if (!over) transaction.cancel();
    over = true;
    reject(new Refused(status));
  };
  const limit = setTimeout(() => giveUp(408), ringMs);
  const headers: Header[] = [['Contact', host.contact], ...CAPABILITIES, ...extra];
  const transaction = host.send(host.newRequest('INVITE', uri, { headers }), {
    final(outcome, request) {
      if (!succeeded(outcome)) return giveUp(statusOf(outcome));
      const { response } = outcome;
      const repeat = forks.get(response.toTag);
      if (repeat) return repeat();
      const leg = new Leg(Dialog.ofResponse(host, response), '', () => host.contact);
      const confirmed = leg.confirm(outcome, request);
      forks.set(response.toTag, confirmed.repeat);
      try {
        // An answer that crossed our CANCEL, or a second device's.
        if (over) throw new Refused(487);
        over = true;
        clearTimeout(limit);
        resolve({ leg, ...leg.solicited(response, confirmed.acknowledge) });
      } catch (error) {
        confirmed.acknowledge();
        leg.hangUp();
        reject(error);
      }
    },
  });
  return { answered, cancel: () => giveUp(487) };
}

/** No media passes the server, so only signalling can show that a display is gone. Returns what stops it. */
export function watch(leg: Leg): () => void {
  let missed = 0;
  const timer = setInterval(() => {
    if (missed++ >= MISSED_PROBES) return leg.lose();
    void leg.dialog.request('OPTIONS').then((outcome) => {
      const status = statusOf(outcome);
      if (status === 481) leg.lose();
      else if (![408, 480, 503].includes(status)) missed = 0;
    });
  }, PROBE_MS);
  return () => clearInterval(timer);
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<T>(): { promise: Promise<T>; resolve(value: T): void; reject(error: unknown): void } {
  let [resolve, reject] = [(_value: T): void => undefined, (_error: unknown): void => undefined];
  const promise = new Promise<T>((...settle) => ([resolve, reject] = settle));
  return { promise, resolve, reject };
}
