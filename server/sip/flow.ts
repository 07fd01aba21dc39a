import type { SipMessage, SipRequest } from './message';

/** One client's connection (RFC 5626 §3.3). The proxy can send on these and nowhere else. */
export interface Flow {
  /** Random hexadecimal digits; it appears in Record-Route. */
  readonly id: string;
  readonly transport: 'WS' | 'WSS';
  /** The client's IP address, where it has one. */
  readonly address?: string;
  /** The name under which the client reached this server. */
  readonly serverName: string;
  /** Whether it leads to the focus, which may assert identities and learn private ones. */
  readonly trusted?: boolean;
  /** The SCC AS's flow has this. It is given the requests of the dialogs that it has anchored. */
  readonly anchors?: (request: SipRequest) => boolean;
  /** Does nothing once the connection has closed. */
  send(message: SipMessage): void;
}

/** The far end of a connection, as it is beyond any reverse proxy. */
export type Client = Pick<Flow, 'address' | 'transport'>;
