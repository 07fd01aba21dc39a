import type { Flow } from './flow';
import type { Header, SipRequest } from './message';

/** What the proxy asks about who may do what. */
export interface Gate {
  /** The request as it may go on, or else throws a Refusal. */
  admit(request: SipRequest, source: Flow): SipRequest;
  /** Who has proved to be at the other end. */
  userOn(flow: Flow): string | undefined;
  allows(request: SipRequest, source: Flow, target: Flow): boolean;
  /** Those of the flows whose registrations a change of the accounts has made void. */
  revoked(flows: Iterable<Flow>): Flow[];
  /** The longest registration, in seconds. */
  readonly maxExpires?: number;
  /** Header fields for the 200 to a REGISTER. */
  grant(user: string, flow: Flow): Header[];
}
