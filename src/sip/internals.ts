/**
 * The parts of JsSIP that are used, with their types. Its `UA` is not among them: that brings its own sessions
 * into the bundle, a tenth of the app. `stack.test.ts` fails if an upgrade changes any of this.
 */
import * as Constants from 'jssip/lib/Constants.js';
import untypedDigest from 'jssip/lib/DigestAuthentication.js';
import untypedParser from 'jssip/lib/Parser.js';
import * as registratorModule from 'jssip/lib/Registrator.js';
import untypedSanityCheck from 'jssip/lib/sanityCheck.js';
import untypedTransactions from 'jssip/lib/Transactions.js';
import * as transportModule from 'jssip/lib/Transport.js';
import * as uriModule from 'jssip/lib/URI.js';

export interface RawMessage {
  body: string;
  method: string;
  via_branch: string;
  getHeaders(name: string): string[];
}

export interface RawResponse extends RawMessage {
  status_code: number;
  reason_phrase: string;
}

export interface RawRequest extends RawMessage {
  data: string;
  transport?: RawTransport;
  server_transaction: {
    receiveResponse(status: number, text: string): void;
    transportError?: boolean;
  } | null;
}

export interface RawSocket {
  url: string;
  via_transport: string;
  sip_uri: string;
  connect(): void;
  disconnect(): void;
  send(text: string): boolean;
  onconnect?(): void;
  ondisconnect?(): void;
  ondata?(text: string): void;
}

export interface RawTransport {
  send(text: string): boolean;
  connect(): void;
  disconnect(): void;
  onconnecting(): void;
  onconnect(): void;
  ondisconnect(): void;
  ondata(event: { message: string }): void;
}

export interface RawTransaction {
  type: 'ict' | 'nict' | 'ist' | 'nist';
  id: string;
  onTransportError(): void;
  receiveResponse(response: RawResponse): void;
}

/** What those parts ask of their user agent. */
export interface RawAgent {
  status: number;
  C: object;
  transport: RawTransport;
  configuration: object;
  _configuration: object;
  contact: { uri: object; pub_gruu: string | null; temp_gruu: string | null; toString(): string };
  _transactions: Record<RawTransaction['type'], Record<string, RawTransaction>>;
  newTransaction(transaction: RawTransaction): void;
  destroyTransaction(transaction: RawTransaction): void;
  listeners(): [];
  registered(event: { response: RawResponse }): void;
  registrationFailed(event: { response: RawResponse | null }): void;
  unregistered(): void;
}

export interface RawRegistrator {
  register(): void;
  close(): void;
  onTransportClosed(): void;
  setExtraHeaders(rows: string[]): void;
  setExtraContactParams(parameters: Record<string, string>): void;
}

interface RawHandlers {
  onReceiveResponse(response: RawResponse): void;
  onRequestTimeout(): void;
  onTransportError(): void;
}

type ClientTransactionClass = new (
  agent: RawAgent,
  transport: RawTransport,
  request: object,
  handlers: RawHandlers,
) => { send(): void; cancel?(): void };
type ServerTransactionClass = new (agent: RawAgent, transport: RawTransport, request: RawRequest) => object;

export const Transactions = untypedTransactions as {
  InviteClientTransaction: ClientTransactionClass;
  NonInviteClientTransaction: ClientTransactionClass;
  AckClientTransaction: ClientTransactionClass;
  InviteServerTransaction: ServerTransactionClass;
  NonInviteServerTransaction: ServerTransactionClass;
  checkTransaction(agent: RawAgent, request: RawRequest): boolean | undefined;
};

export const Digest = untypedDigest as new (credentials: { username: string; password: string }) => {
  authenticate(request: { method: string; ruri: string; body: string }, challenge: object): boolean;
  toString(): string;
};

export const Parser = untypedParser as {
  parseMessage(text: string, agent: RawAgent): RawRequest | RawResponse | undefined;
};

/** Answers or drops a message that lacks what every message needs, and returns false for it. */
export const sanityCheck = untypedSanityCheck as (
  message: RawMessage,
  agent: RawAgent,
  transport: RawTransport,
) => boolean;

/** These modules export a class, although their declarations say otherwise. */
const classOf = <T>(module: object): T => (module as { default: T }).default;

export const Registrator = classOf<new (agent: RawAgent) => RawRegistrator>(registratorModule);
export const Transport =
  classOf<
    new (
      socket: { socket: RawSocket },
      backOff: { min_interval: number; max_interval: number },
    ) => RawTransport
  >(transportModule);
export const URI = classOf<new (scheme: string, user: string, host: string) => object>(uriModule);
export const REASON_PHRASES = classOf<{ REASON_PHRASE: Record<number, string | undefined> }>(
  Constants,
).REASON_PHRASE;
