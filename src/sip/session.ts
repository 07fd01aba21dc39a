import { EventEmitter } from 'eventemitter3';
import type { Party } from './address';
import { CAPABILITIES } from './capabilities';
import { type Describer, messageOf } from './describer';
import { type Dialog, dialogKey } from './dialog';
import { Exchanges } from './exchanges';
import { type Header, type NameAddress, quote, readParameterized } from './header';
import type { Host } from './host';
import type { IncomingMessage, IncomingRequest } from './message';
import { SessionTimer } from './session-timer';

/** The SIP cause of a Reason header field (RFC 3326). */
export interface Reason {
  cause: number;
  text: string;
}

export function reasonOf(request: IncomingRequest): Reason | undefined {
  const reasons = request.list('reason').map(readParameterized);
  const parameters = reasons.find(({ value }) => value.toUpperCase() === 'SIP')?.parameters;
  return parameters && { cause: Number(parameters.get('cause')), text: parameters.get('text') ?? '' };
}

export type SessionEnd =
  | { type: 'hung-up'; by: 'local' | 'remote'; reason?: Reason }
  | { type: 'cancelled'; by: 'local' | 'remote' }
  | { type: 'answered-elsewhere' | 'connection-lost' }
  /** `detail` is the text of the response's Warning. */
  | { type: 'rejected'; by: 'local' | 'remote'; status: number; detail?: string }
  | { type: 'incompatible'; detail: string };

interface SessionEvents {
  /** The other side rings. */
  alerting: [];
  queued: [];
  established: [];
  /** An INVITE or UPDATE has succeeded, and may have changed the other side's Contact. */
  refreshed: [message: IncomingMessage];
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
  /** The other side's INVITE, or its 2xx to ours. */
  greeting?: IncomingMessage;
  /** More Contact header parameters of ours, each with its semicolon. */
  features = (): string => '';
  /** Whether the other side may make one more offer just now. */
  admitsOffer = (): boolean => true;
  abstract readonly remote: Party;
  /** Every address under which the other side is known. */
  abstract readonly remoteAddresses: readonly string[];
  /** Where a new INVITE finds the other side. */
  abstract readonly remoteTarget: string;
  /** Of every dialog that the session has had. */
  private readonly dialogKeys = new Set<string>();
  /** The dialog that carries the media: the confirmed one, or an early one that has answered. */
  protected active: { dialog: Dialog; exchanges: Exchanges } | null = null;
  private readonly cleanups: (() => void)[] = [];
  protected readonly timer = new SessionTimer(
    () => this.refresh(),
    () => this.bye({ type: 'connection-lost' }),
  );
  private queue: Promise<void> = Promise.resolve();

  constructor(
    /** The called side may change it before it responds. */
    public host: Host,
    readonly isCaller: boolean,
  ) {
    super();
  }

  get dialog(): Dialog | undefined {
    return this.active?.dialog;
  }

  hasDialog(key: string): boolean {
    return this.dialogKeys.has(key);
  }

  /** Asks for an offer, if the describer needs one. Requests that come meanwhile merge into one. */
  renegotiate(): void {
    this.active?.exchanges.offerer.reconcile();
  }

  /** Tells the other side where we are, and learns whether it still has the session. */
  refresh(): void {
    this.active?.exchanges.refresh();
  }

  /** Cancels, declines or hangs up, as the state requires. */
  abstract terminate(end?: SessionEnd): void;

  protected headers(): Header[] {
    return [['Contact', this.host.contact + this.features()], ...CAPABILITIES];
  }

  protected enqueue(task: () => Promise<void>): void {
    this.queue = this.queue
      .then(() => (this.state === 'ended' ? undefined : task()))
      .catch((error: unknown) => this.terminate({ type: 'incompatible', detail: messageOf(error) }));
  }

  protected onEnd(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  protected useDialog(dialog: Dialog, usage: (request: IncomingRequest) => boolean): void {
    this.dialogKeys.add(dialogKey(dialog.id));
    if (this.state !== 'ended') this.onEnd(dialog.use(usage));
  }

  protected activate(dialog: Dialog, describer: Describer): Exchanges {
    if (this.active?.dialog === dialog) return this.active.exchanges;
    this.active?.exchanges.close();
    const exchanges = new Exchanges(dialog, {
      describer,
      ownsCallId: this.isCaller,
      headers: () => this.headers(),
      timer: this.timer,
      allowsUpdate: () => this.greeting?.has('allow', 'UPDATE') ?? false,
      enqueue: (task) => this.enqueue(task),
      refreshed: (message) => {
        this.remoteContact = message.contact ?? this.remoteContact;
        this.emit('refreshed', message);
      },
      badDescription: (detail) => this.emit('bad-description', detail),
      lost: () => this.bye({ type: 'connection-lost' }),
    });
    this.active = { dialog, exchanges };
    return exchanges;
  }

  /** Handles the requests of the active dialog. */
  protected receive(request: IncomingRequest): boolean {
    const exchanges = this.active?.exchanges;
    if (!exchanges) return false;
    if (request.method === 'INVITE' || request.method === 'UPDATE') {
      if (this.admitsOffer()) exchanges.receive(request);
      // RFC 3261 §14.2: the refusal that asks for a later attempt, and leaves the dialog as it is.
      else request.reply(500, { reason: 'Too Many Offers', headers: [['Retry-After', '1']] });
    } else if (request.method === 'ACK') exchanges.acknowledge(request);
    else if (request.method === 'BYE') {
      request.reply(200);
      const reason = reasonOf(request);
      this.end({ type: 'hung-up', by: 'remote', ...(reason && { reason }) });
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
    if (this.active) this.sendBye(this.active.dialog, end);
    this.end(end);
  }

  protected sendBye(dialog: Dialog, end: SessionEnd): void {
    const reason = end.type === 'hung-up' ? end.reason : undefined;
    const headers: Header[] = reason
      ? [['Reason', `SIP;cause=${reason.cause};text=${quote(reason.text)}`]]
      : [];
    void dialog.request('BYE', { headers });
  }

  protected end(end: SessionEnd): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.timer.stop();
    this.active?.exchanges.close();
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    this.emit('ended', end);
    // An ended session may be remembered for its dialog, and must not keep its call's media alive.
    this.removeAllListeners();
    this.active = null;
    this.features = () => '';
  }
}
