import { EventEmitter } from 'eventemitter3';
import type { Party } from './address';
import { CAPABILITIES } from './capabilities';
import { type Describer, messageOf } from './describer';
import type { Dialog, DialogHost } from './dialog';
import { Exchanges } from './exchanges';
import type { Header, NameAddress } from './header';
import type { IncomingRequest, MessageParts, OutgoingRequest } from './message';

/** What a session needs of its user agent. */
export interface SessionHost extends DialogHost {
  readonly contact: string;
  newRequest(method: string, uri: string, parts?: MessageParts): OutgoingRequest;
}

export type SessionEnd =
  | { type: 'hung-up' | 'cancelled'; by: 'local' | 'remote' }
  | { type: 'answered-elsewhere' | 'connection-lost' }
  /** `detail` is the text of the response's Warning. */
  | { type: 'rejected'; by: 'local' | 'remote'; status: number; detail?: string }
  | { type: 'incompatible'; detail: string };

interface SessionEvents {
  /** The other side rings. */
  alerting: [];
  established: [];
  ended: [end: SessionEnd];
  /** An offer or answer in mid-call could not be used. The session is as it was. */
  'bad-description': [detail: string];
}

type SessionState = 'early' | 'established' | 'ended';

/** An INVITE session: what its calling and its called side share. */
export abstract class Session extends EventEmitter<SessionEvents> {
  state: SessionState = 'early';
  /** The other side's latest Contact, with its feature tags. */
  remoteContact?: NameAddress;
  abstract readonly remote: Party;
  /** The dialog that carries the media: the confirmed one, or an early one that has answered. */
  protected active: { dialog: Dialog; exchanges: Exchanges } | null = null;
  private readonly cleanups: (() => void)[] = [];
  private queue: Promise<void> = Promise.resolve();

  constructor(
    protected readonly host: SessionHost,
    readonly isCaller: boolean,
  ) {
    super();
  }

  /** Asks for an offer, if the describer needs one. Requests that come meanwhile merge into one. */
  renegotiate(): void {
    this.active?.exchanges.reconcile();
  }

  /** Cancels, declines or hangs up, as the state requires. */
  abstract terminate(end?: SessionEnd): void;

  protected headers(): Header[] {
    return [['Contact', this.host.contact], ...CAPABILITIES];
  }

  protected enqueue(task: () => Promise<void>): void {
    this.queue = this.queue
      .then(() => (this.state === 'ended' ? undefined : task()))
      .catch((error: unknown) => this.terminate({ type: 'incompatible', detail: messageOf(error) }));
  }

  protected onEnd(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  protected activate(dialog: Dialog, describer: Describer): Exchanges {
    if (this.active?.dialog === dialog) return this.active.exchanges;
    this.active?.exchanges.close();
    const exchanges = new Exchanges(dialog, {
      describer,
      ownsCallId: this.isCaller,
      headers: () => this.headers(),
      enqueue: (task) => this.enqueue(task),
    });
    exchanges.on('refreshed', (message) => (this.remoteContact = message.contact ?? this.remoteContact));
    exchanges.on('bad-description', (detail) => this.emit('bad-description', detail));
    exchanges.on('lost', () => this.bye({ type: 'connection-lost' }));
    this.active = { dialog, exchanges };
    return exchanges;
  }

  /** Handles the requests of the active dialog. */
  protected receive(request: IncomingRequest): boolean {
    const exchanges = this.active?.exchanges;
    if (!exchanges) return false;
    if (request.method === 'INVITE' || request.method === 'UPDATE') exchanges.receive(request);
    else if (request.method === 'ACK') exchanges.acknowledge(request);
    else if (request.method === 'BYE') {
      request.reply(200);
      this.end({ type: 'hung-up', by: 'remote' });
    } else return false;
    return true;
  }

  protected establish(): void {
    if (this.state !== 'early') return;
    this.state = 'established';
    this.emit('established');
  }

  protected bye(end: SessionEnd): void {
    if (this.state === 'ended') return;
    void this.active?.dialog.request('BYE');
    this.end(end);
  }

  protected end(end: SessionEnd): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.active?.exchanges.close();
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.emit('ended', end);
    this.removeAllListeners();
  }
}
