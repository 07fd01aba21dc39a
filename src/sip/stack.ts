/** JsSIP's transport, parser, transactions, MD5 digest and registration, put together behind plain types. */
import { EventEmitter } from 'eventemitter3';
import { disguise, disguisedName, reveal, revealHead } from './disguise';
import { type Header, randomToken } from './header';
import {
  Digest,
  Parser,
  type RawAgent,
  type RawMessage,
  type RawRegistrator,
  type RawRequest,
  type RawResponse,
  type RawSocket,
  REASON_PHRASES,
  Registrator,
  sanityCheck,
  Transactions,
  Transport,
  URI,
} from './internals';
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

export interface Credentials {
  username: string;
  password: string;
}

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

const REGISTER_SECONDS = 600;
/** Lets the last requests of a stopping agent finish. */
const LINGER_MS = 2000;

export class Stack extends EventEmitter<StackEvents> {
  private readonly agent: RawAgent;
  private readonly registrator: RawRegistrator;
  private readonly socket: SipSocket;
  private stopping?: ReturnType<typeof setTimeout>;

  constructor({ socket, uri, features }: StackOptions) {
    super();
    this.socket = socket;
    const transport = new Transport({ socket: adaptSocket(socket) }, { min_interval: 1, max_interval: 8 });
    const [device, host] = [randomToken(8), `${randomToken()}.invalid`];
    const contact = `sip:${device}@${host};transport=ws`;
    const configuration = {
      uri: verbatim(uri),
      registrar_server: verbatim(uri.replace(/:.*@/, ':')),
      register_expires: REGISTER_SECONDS,
      instance_id: randomUuid(),
      via_host: host,
      user_agent: 'Triptych',
      ...{ password: null, ha1: null },
    };
    const transactions: RawAgent['_transactions'] = { ict: {}, nict: {}, ist: {}, nist: {} };
    this.agent = {
      status: 0,
      C: {},
      transport,
      configuration,
      _configuration: configuration,
      contact: {
        uri: verbatim(contact, device),
        pub_gruu: null,
        temp_gruu: null,
        toString: () => `<${contact}>`,
      },
      _transactions: transactions,
      newTransaction: (transaction) => (transactions[transaction.type][transaction.id] = transaction),
      destroyTransaction: ({ type, id }) => Reflect.deleteProperty(transactions[type], id),
      listeners: () => [],
      registered: ({ response }) => this.emit('registered', wrapResponse(response)),
      registrationFailed: ({ response }) =>
        this.emit('registration-failed', response && wrapResponse(response)),
      unregistered: () => undefined,
    };
    this.registrator = new Registrator(this.agent);
    this.registrator.setExtraContactParams(Object.fromEntries(features.map((name) => [name, ''])));

    transport.onconnecting = () => undefined;
    transport.onconnect = () => this.emit('connected');
    transport.ondata = ({ message }) => this.parse(message);
    transport.ondisconnect = () => {
      for (const transaction of Object.values(transactions).flatMap(Object.values))
        transaction.onTransportError();
      this.registrator.onTransportClosed();
      this.emit('disconnected');
    };
  }

  /** The URI at which this agent is reached: its GRUU once the registrar has given one. */
  get contactUri(): string {
    return this.agent.contact.pub_gruu ?? `${String(this.agent.contact.uri)};ob`;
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
    clearTimeout(this.stopping);
    this.stopping = undefined;
    if (this.isConnected) this.emit('connected');
    else this.reconnect();
  }

  stop(): void {
    const { transport } = this.agent;
    this.registrator.close();
    if (this.isConnected) this.stopping ??= setTimeout(() => transport.disconnect(), LINGER_MS);
    else transport.disconnect();
  }

  /** The header fields are for this REGISTER only. */
  register(headers: readonly Header[]): void {
    this.registrator.setExtraHeaders(headers.map((header) => header.join(': ')));
    this.registrator.register();
    this.registrator.setExtraHeaders([]);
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

  private parse(text: string): void {
    const { agent } = this;
    const message = Parser.parseMessage(text, agent);
    if (!message || !sanityCheck(message, agent, agent.transport)) return;
    if ('status_code' in message) {
      const waiting = agent._transactions[message.method === 'INVITE' ? 'ict' : 'nict'];
      if (Object.hasOwn(waiting, message.via_branch)) waiting[message.via_branch]?.receiveResponse(message);
    } else if (!this.stopping) this.receive(Object.assign(message, { transport: agent.transport }));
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
  return REASON_PHRASES[status] ?? 'Unknown';
}

/** One of JsSIP's URIs that is written exactly as given. */
function verbatim(uri: string, user = ''): object {
  return Object.assign(new URI('sip', user, 'invalid'), { toString: () => uri });
}

/** `crypto.randomUUID` is missing on pages served without TLS. */
function randomUuid(): string {
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () =>
    (parseInt(randomToken(1), 32) % 16).toString(16),
  );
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
    ruri: verbatim(request.uri),
    cseq: request.cseq,
    setHeader: (_via: string, value: string) => headers.unshift(['Via', value]),
    getHeaders,
    getHeader: (name: string) => getHeaders(name)[0],
    toString: () => serialize(`${request.method} ${request.uri} SIP/2.0`, headers, request.body),
  };
}

function adaptSocket(socket: SipSocket): RawSocket {
  const { protocol, host } = new URL(socket.url);
  const adapted: RawSocket = {
    url: socket.url,
    via_transport: protocol === 'wss:' ? 'WSS' : 'WS',
    sip_uri: `sip:${host};transport=ws`,
    connect: () => socket.open(),
    disconnect: () => socket.close(),
    send: (text: string) => socket.send(revealHead(text)),
  };
  socket.on('open', () => adapted.onconnect?.());
  socket.on('close', () => adapted.ondisconnect?.());
  socket.on('message', (way, text) => {
    if (way === 'out') return;
    try {
      adapted.ondata?.(disguise(text));
    } catch (error) {
      // The parser throws on some malformed messages. One of those must not stop the next.
      console.warn('A SIP message could not be handled:', error);
    }
  });
  return adapted;
}
