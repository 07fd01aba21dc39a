import type { SipMessage } from './message';

/** One client's connection (RFC 5626 §3.3). The proxy can send on these and nowhere else. */
export interface Flow {
  /** Random hexadecimal digits; it appears in Record-Route. */
  readonly id: string;
  readonly transport: 'WS' | 'WSS';
  /** The name under which the client reached this server. */
  readonly serverName: string;
  /** Does nothing once the connection has closed. */
  send(message: SipMessage): void;
}
