/**
 * JsSIP's transport, parser, transactions, MD5 digest and registration behind plain types. Every use of
 * its internals is in this file, and `stack.test.ts` fails if an upgrade changes one of them.
 */
import { EventEmitter } from 'eventemitter3';
import JsSIP from 'jssip';
import untypedDigest from 'jssip/lib/DigestAuthentication.js';
import untypedTransactions from 'jssip/lib/Transactions.js';
import { disguise, disguisedName, reveal, revealHead } from './disguise';
import { type Header, randomToken } from './header';
import {
  IncomingMessage,
  type IncomingRequest,
  type IncomingResponse,
  type Outcome,
  type OutgoingRequest,
  type ReplyOptions,
  serialize,
} from './message';
import type { SipSocket } from './socket';

interface RawMessage {
  body: string;
  getHeaders(name: string): string[];
}

interface RawResponse extends RawMessage {
  status_code: number;
  reason_phrase: string;
}

interface RawRequest extends RawMessage {
  data: string;
  method: string;
  via_branch: string;
  server_transaction: {
    receiveResponse(status: number, text: string): void;
    transportError?: boolean;
  } | null;
}

interface RawTransport {
  send(text: string): boolean;
  connect(): void;
}

interface RawAgent extends JsSIP.UA {
  transport: RawTransport;
  receiveRequest(request: RawRequest): void;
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

const Transactions = untypedTransactions as {
  InviteClientTransaction: ClientTransactionClass;
  NonInviteClientTransaction: ClientTransactionClass;
  AckClientTransaction: ClientTransactionClass;
  InviteServerTransaction: ServerTransactionClass;
  NonInviteServerTransaction: ServerTransactionClass;
  checkTransaction(agent: RawAgent, request: RawRequest): boolean | undefined;
};

export interface Credentials {
  username: string;
  password: string;
}

const Digest = untypedDigest as new (credentials: Credentials) => {
  authenticate(request: { method: string; ruri: string; body: string }, challenge: object): boolean;
  toString(): string;
};

/** The value of an Authorization header for an MD5 challenge, or `null` for one that cannot be met. */
export function md5Authorization(
  credentials: Credentials,
  request: Pick<OutgoingRequest, 'method' | 'uri' | 'body'>,
  challenge: ReadonlyMap<string, string>,
): string | null {
  const digest = new Digest(credentials);
  const met = digest.authenticate(
    { method: request.method, ruri: request.uri, body: request.body?.content ?? '' },
    {
      ...Object.fromEntries(challenge),
      algorithm: challenge.get('algorithm')?.toUpperCase(),
      qop: challenge.get('qop')?.split(/\s*,\s*/),
    },
  );
  return met ? digest.toString() : null;
}

export interface StackOptions {
  socket: SipSocket;
  uri: string;
  /** Header parameters of the registered Contact, such as `+sip.clue`. */
  features: readonly string[];
}

interface StackEvents {
  request: [request: IncomingRequest];
  connected: [];
  disconnected: [];
  registered: [response: IncomingResponse];
  /** Without a response where none came. */
  'registration-failed': [response: IncomingResponse | null];
}

export interface ClientTransaction {
  /** Has an effect only between a provisional response to an INVITE and its final one. */
  cancel(): void;
}

export class Stack extends EventEmitter<StackEvents> {
  private readonly agent: RawAgent;
  private readonly socket: SipSocket;

  constructor({ socket, uri, features }: StackOptions) {
    super();
    this.socket = socket;
    this.agent = new JsSIP.UA({
      sockets: adaptSocket(socket),
      uri,
      register: false,

      user_agent: 'Triptych',
      connection_recovery_min_interval: 1,
      connection_recovery_max_interval: 8,
    }) as RawAgent;
    this.agent.receiveRequest = (request) => this.receive(request);
    this.agent.registrator().setExtraContactParams(Object.fromEntries(features.map((name) => [name, ''])));
    this.agent.on('connected', () => this.emit('connected'));
    this.agent.on('disconnected', () => this.emit('disconnected'));
    this.agent.on('registered', ({ response }) =>
      this.emit('registered', wrapResponse(response as unknown as RawResponse)),
    );
    this.agent.on('registrationFailed', ({ response }) =>
      this.emit('registration-failed', response ? wrapResponse(response as unknown as RawResponse) : null),
    );
  }

  /** The URI at which this agent is reached: its GRUU once the registrar has given one. */
  get contactUri(): string {
    return this.agent.contact.toString({ outbound: true }).slice(1, -1);
  }

  /** A Contact URI that says nothing of the user (RFC 5627 §3.3). */
  get anonymousContactUri(): string {
    const { temp_gruu: temporary, uri } = this.agent.contact;
    return temporary ?? `${String(uri)};ob`;
  }

  get isConnected(): boolean {
    return this.socket.isOpen;
  }

  /** Opens the socket now, unless it is open or opening. */
  reconnect(): void {
    this.agent.transport.connect();
  }

  start(): void {
    this.agent.start();
  }

  stop(): void {
    this.agent.stop();
  }

  /** The header fields are for this REGISTER only. */
  register(headers: readonly Header[]): void {
    const registrator = this.agent.registrator();
    registrator.setExtraHeaders(headers.map((header) => header.join(': ')));
    this.agent.register();
    registrator.setExtraHeaders([]);
  }

  /** Runs one client transaction. `report` hears of every response, repeated 2xx included. */
  send(request: OutgoingRequest, report: (outcome: Outcome) => void): ClientTransaction {
    const Transaction =
      { INVITE: Transactions.InviteClientTransaction, ACK: Transactions.AckClientTransaction }[
        request.method
      ] ?? Transactions.NonInviteClientTransaction;
    const wasOpen = this.socket.isOpen;
    const transaction = new Transaction(this.agent, this.agent.transport, adaptRequest(request), {
      onReceiveResponse: (response) => report({ type: 'response', response: wrapResponse(response) }),
      onRequestTimeout: () => report({ type: 'timeout' }),
      onTransportError: () =>
        report({ type: 'transport-error', oversized: wasOpen && this.socket.closedBySize }),
    });
    transaction.send();
    return { cancel: () => transaction.cancel?.() };
  }

  private receive(raw: RawRequest): void {
    if (Transactions.checkTransaction(this.agent, raw)) return;
    if (raw.method === 'INVITE')
      new Transactions.InviteServerTransaction(this.agent, this.agent.transport, raw);
    else if (raw.method !== 'ACK' && raw.method !== 'CANCEL')
      new Transactions.NonInviteServerTransaction(this.agent, this.agent.transport, raw);

    const message = wrap(raw);
    const reply = (status: number, options: ReplyOptions = {}): (() => void) => {
      const text = writeResponse(message, status, options);
      const again = (): void => void this.agent.transport.send(text);
      // A transaction dies with its socket, but the response may still find its way over the next one.
      if (raw.server_transaction?.transportError) again();
      else raw.server_transaction?.receiveResponse(status, text);
      return again;
    };
    const uri = reveal(raw.data.split(' ', 2)[1] ?? '');
    this.emit('request', Object.assign(message, { method: raw.method, uri, branch: raw.via_branch, reply }));
  }
}

export function reasonPhrase(status: number): string {
  const phrases: Record<number, string | undefined> = JsSIP.C.REASON_PHRASE;
  return phrases[status] ?? 'Unknown';
}

function wrap(raw: RawMessage): IncomingMessage {
  return new IncomingMessage((name) => raw.getHeaders(disguisedName(name)).map(reveal), raw.body);
}

function wrapResponse(raw: RawResponse): IncomingResponse {
  return Object.assign(wrap(raw), { status: raw.status_code, reason: raw.reason_phrase });
}

/** JsSIP's own `reply` calls every body SDP and claims extensions that belong to its own session. */
function writeResponse(request: IncomingMessage, status: number, options: ReplyOptions): string {
  const copy = (name: string): Header[] => request.headers(name.toLowerCase()).map((value) => [name, value]);
  const tag = request.toTag ? '' : `;tag=${options.tag ?? randomToken()}`;

  return serialize(
    `SIP/2.0 ${status} ${options.reason ?? reasonPhrase(status)}`,
    [
      ...copy('Via'),
      ...(status < 300 ? copy('Record-Route') : []),
      ...copy('From'),
      ['To', `${request.header('to')}${tag}`],
      ...copy('Call-ID'),
      ...copy('CSeq'),
      ...(options.headers ?? []),
    ],
    options.body,
  );
}

/** A request as JsSIP's transactions use it. They add the Via, and copy fields into ACK and CANCEL. */
function adaptRequest(request: OutgoingRequest): object {
  const headers: Header[] = [
    ['Max-Forwards', '70'],
    ['From', request.from],
    ['To', request.to],
    ['Call-ID', request.callId],
    ['CSeq', `${request.cseq} ${request.method}`],
    ...request.headers,
  ];
  const getHeaders = (name: string): string[] =>
    headers.filter(([field]) => field.toLowerCase() === name).map(([, value]) => value);
  return {
    // It must be a JsSIP URI, and must be written as the other side gave it.
    ruri: Object.assign(new JsSIP.URI('sip', '', 'invalid'), { toString: () => request.uri }),
    cseq: request.cseq,
    setHeader: (_via: string, value: string) => headers.unshift(['Via', value]),
    getHeaders,
    getHeader: (name: string) => getHeaders(name)[0],
    toString: () => serialize(`${request.method} ${request.uri} SIP/2.0`, headers, request.body),
  };
}

function adaptSocket(socket: SipSocket): JsSIP.Socket {
  const { protocol, host } = new URL(socket.url);
  const adapted = {
    url: socket.url,
    via_transport: protocol === 'wss:' ? 'WSS' : 'WS',
    sip_uri: `sip:${host};transport=ws`,
    connect: () => socket.open(),
    disconnect: () => socket.close(),
    send: (text: string) => socket.send(revealHead(text)),
  } as unknown as JsSIP.Socket;
  socket.on('open', () => adapted.onconnect());
  socket.on('close', () => adapted.ondisconnect(true));
  socket.on('message', (way, text) => {
    if (way === 'out') return;
    try {
      adapted.ondata(disguise(text));
    } catch (error) {
      // The parser throws on some malformed messages. One of those must not stop the next.
      console.warn('A SIP message could not be handled:', error);
    }
  });
  return adapted;
}
