import type { DialogHost } from './dialog';
import type { Header } from './header';
import type { Registrar } from './registration';
import type { IncomingRequest, MessageParts, OutgoingRequest } from './message';

/** What sessions and subscriptions need of a user agent, under one of its identities. */
export interface Host extends DialogHost {
  /** Our address, as From shows it. */
  readonly uri: string;
  /** Our Contact header field. */
  readonly contact: string;
  /** Says who we are, in each request outside a dialog and in the responses to an INVITE. */
  readonly identityHeaders: readonly Header[];
  /** Tells whether the server can be reached. */
  readonly registrar: Registrar;
  /** Subscriptions that have no dialog yet, by Call-ID, for a NOTIFY that overtakes the 200. */
  readonly awaitingNotify: Map<string, (notify: IncomingRequest) => void>;
  newRequest(method: string, uri: string, parts?: MessageParts): OutgoingRequest;
}

/** Another face of a user agent: an anonymous caller, or one conference of a focus. */
export interface Identity {
  uri: string;
  name: string;
  /** By default one that says nothing of the user. */
  contact?: string;
  headers: readonly Header[];
}
