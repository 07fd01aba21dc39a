import { EventEmitter } from 'eventemitter3';
import { escapeUser } from './address';
import { CAPABILITIES, CLUE_FEATURE, refuseUnsupported } from './capabilities';
import { type RequestHandlers, sendRequest } from './client';
import { type Dialog, dialogKey } from './dialog';
import { type Header, randomToken, writeNameAddress } from './header';
import type { Host, Identity } from './host';
import { IncomingSession } from './incoming-session';
import { KeepAlive } from './keep-alive';
import { type IncomingRequest, type MessageParts, type OutgoingRequest, SDP } from './message';
import { Registrar, type Registration } from './registration';
import { type Connect, SipSocket } from './socket';
import { type ClientTransaction, type Credentials, Stack } from './stack';

export type { Registration } from './registration';

export interface Account {
  /** The `ws:` or `wss:` address of the SIP server. */
  webSocket: string;
  domain: string;
  user: string;
  name: string;
  password?: string;
  /** The digest user name, where it is not `user`. */
  authUser?: string;
  /** Opens the WebSocket, where there is no global one. */
  connect?: Connect;
}

interface AgentEvents {
  registration: [registration: Registration];
  invite: [session: IncomingSession];
  /** `dialog` is the one that the request came in, if any. The listener answers the request. */
  refer: [request: IncomingRequest, dialog?: Dialog];
  subscribe: [request: IncomingRequest, dialog?: Dialog];
  /** A MESSAGE. */
  text: [request: IncomingRequest, dialog?: Dialog];
  /** A request in a dialog that this agent does not have. The listener answers it. */
  stray: [request: IncomingRequest];
  /** Every SIP message, as it is on the wire. */
  message: [way: 'in' | 'out', text: string];
}

/** How long the server may be silent before it is pinged. */
const SILENCE_MS = 10_000;
const SILENCE_IN_CALL_MS = 3000;

/** A SIP user agent: one socket, one registration, and the dialogs on them. */
export class UserAgent extends EventEmitter<AgentEvents> implements Host {
  readonly uri: string;
  readonly domain: string;
  readonly webSocket: string;
  readonly awaitingNotify = new Map<string, (notify: IncomingRequest) => void>();
  readonly dialogs = new Map<string, Dialog>();
  /** Unanswered INVITEs by branch, for CANCEL to find. */
  private readonly cancellable = new Map<string, IncomingSession>();
  private readonly callIdPrefix = randomToken(6);
  private readonly credentials: Credentials | null;
  private readonly stack: Stack;
  readonly registrar: Registrar;
  private readonly keepAlive: KeepAlive;
  private name: string;

  constructor(account: Account) {
    super();
    const { user, domain, password } = account;
    this.uri = `sip:${escapeUser(user)}@${domain}`;
    this.domain = domain;
    this.name = account.name;
    this.webSocket = account.webSocket;
    this.credentials = password ? { username: account.authUser || user, password } : null;
    const socket = new SipSocket(account.webSocket, account.connect);
    socket.on('message', (way, text) => this.emit('message', way, text));
    this.stack = new Stack({
      socket,
      uri: this.uri,
      features: [CLUE_FEATURE],
    });
    this.stack.on('request', (request) => this.dispatch(request));
    this.registrar = new Registrar(this.stack, this.credentials, `sip:${domain}`);
    this.keepAlive = new KeepAlive(
      socket,
      () => (this.dialogs.size > 0 ? SILENCE_IN_CALL_MS : SILENCE_MS),
      () => this.send(this.newRequest('OPTIONS', `sip:${domain}`), { final: () => undefined }),
    );
    this.registrar.on('change', (registration) => this.emit('registration', registration));
  }

  get registration(): Registration {
    return this.registrar.state;
  }

  /** Our Contact header field in a dialog. */
  get contact(): string {
    return `<${this.stack.contactUri}>;${CLUE_FEATURE}`;
  }

  get identityHeaders(): Header[] {
    return [['P-Preferred-Identity', writeNameAddress(this.uri, this.name)]];
  }

  /** An agent that only places calls, or is handed its requests, need not register. */
  start({ register = true } = {}): void {
    if (register) this.registrar.start();
    this.stack.start();
  }

  stop(): void {
    this.registrar.stop();
    this.keepAlive.stop();
    this.stack.stop();
  }

  /** After sleep or a change of network: checks the socket, and connects and registers at once. */
  wake(): void {
    this.keepAlive.check();
    this.registrar.hurry();
  }

  setName(name: string): void {
    this.name = name;
  }

  /** This agent under another identity. */
  as({ uri, name, contact, headers }: Identity): Host {
    const ownContact = (): string => `<${this.stack.anonymousContactUri}>;${CLUE_FEATURE}`;
    return {
      uri,
      get contact() {
        return contact ?? ownContact();
      },
      identityHeaders: headers,
      registrar: this.registrar,
      dialogs: this.dialogs,
      awaitingNotify: this.awaitingNotify,
      send: (request, handlers) => this.send(request, handlers),
      newRequest: (method, target, parts) => this.requestFrom({ uri, name, headers }, method, target, parts),
    };
  }

  /** A request outside any dialog (RFC 3261 §8.1.1). */
  newRequest(method: string, uri: string, parts?: MessageParts): OutgoingRequest {
    return this.requestFrom(
      { uri: this.uri, name: this.name, headers: this.identityHeaders },
      method,
      uri,
      parts,
    );
  }

  private requestFrom(
    sender: Identity,
    method: string,
    uri: string,
    { headers = [], body }: MessageParts = {},
  ): OutgoingRequest {
    return {
      method,
      uri,
      from: `${writeNameAddress(sender.uri, sender.name)};tag=${randomToken()}`,
      to: writeNameAddress(uri),
      callId: this.callIdPrefix + randomToken(16),
      cseq: 1,
      headers: [
        ...this.registrar.serviceRoute.map((route): Header => ['Route', route]),
        ...sender.headers,
        ...headers,
      ],
      body,
    };
  }

  send(request: OutgoingRequest, handlers: RequestHandlers): ClientTransaction {
    return sendRequest(this.stack, this.credentials, request, handlers);
  }

  private dispatch(request: IncomingRequest): void {
    if (refuseUnsupported(request)) return;
    if (request.method === 'CANCEL') return this.cancellable.get(request.branch)?.cancelled(request);
    const { callId, toTag, fromTag } = request;
    const dialog = this.dialogs.get(dialogKey({ callId, localTag: toTag, remoteTag: fromTag }));

    if (dialog?.receive(request) || request.method === 'ACK') return;
    const early = request.method === 'NOTIFY' ? this.awaitingNotify.get(callId) : undefined;
    if (early) early(request);
    else if (toTag && !dialog) {
      if (!this.emit('stray', request)) request.reply(481);
    } else if (request.method === 'OPTIONS') {
      request.reply(200, { headers: [['Contact', this.contact], ...CAPABILITIES, ['Accept', SDP]] });
    } else if (request.method === 'INVITE' && !dialog) this.invited(request);
    else if (request.method === 'REFER') {
      if (!this.emit('refer', request, dialog)) request.reply(403);
    } else if (request.method === 'SUBSCRIBE') {
      if (!this.emit('subscribe', request, dialog)) request.reply(489);
    } else if (request.method === 'MESSAGE') {
      if (!this.emit('text', request, dialog)) request.reply(480);
    } else request.reply(481);
  }

  private invited(request: IncomingRequest): void {
    // Calling one's own address rings the other devices that share it, but not this one.
    if (request.callId.startsWith(this.callIdPrefix)) return void request.reply(486);
    if (!request.contact) return void request.reply(400, { reason: 'Missing Contact' });
    const session = new IncomingSession(this, request);
    this.cancellable.set(request.branch, session);
    const settled = (): void => void this.cancellable.delete(request.branch);
    session.once('established', settled).once('ended', settled);
    if (!this.emit('invite', session)) session.reject(480);
  }
}
