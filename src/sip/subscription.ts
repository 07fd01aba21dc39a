import { EventEmitter } from 'eventemitter3';
import { Dialog } from './dialog';
import { type Header, readParameterized } from './header';
import type { Host } from './host';
import { type IncomingRequest, type Outcome, statusOf, succeeded } from './message';
import { TRANSACTION_TIMEOUT_MS } from './repeater';

export interface SubscriptionRequest {
  /** A REFER subscribes to `refer` by itself (RFC 3515 §2.4.4). */
  method: 'SUBSCRIBE' | 'REFER';
  event: string;
  /** A URI, or a dialog to share. */
  to: string | Dialog;
  headers: readonly Header[];
}

export type SubscriptionEnd =
  | { type: 'refused'; status: number }
  /** `reason` is that of RFC 6665 §4.1.3, or `timeout` when the notifier fell silent. */
  | { type: 'terminated'; reason: string; retryAfter?: number };

interface SubscriptionEvents {
  notify: [notify: IncomingRequest];
  ended: [end: SubscriptionEnd];
}

const EXPIRES_SECONDS = 600;

/** The subscriber of RFC 6665 §4.1. */
export class Subscription extends EventEmitter<SubscriptionEvents> {
  private state: 'pending' | 'active' | 'leaving' | 'ended' = 'pending';
  private dialog?: Dialog;
  private cseq = 0;
  private release = (): void => undefined;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly host: Host,
    private readonly request: SubscriptionRequest,
  ) {
    super();
    const { method, to } = request;
    const parts = { headers: this.headers(EXPIRES_SECONDS) };
    // Timer N
    this.after(TRANSACTION_TIMEOUT_MS, () => this.end({ type: 'terminated', reason: 'timeout' }));
    const handlers = { final: (outcome: Outcome) => queueMicrotask(() => this.answered(outcome)) };
    if (typeof to !== 'string') {
      this.adopt(to);
      to.send(method, parts, { ...handlers, sending: (cseq) => (this.cseq = cseq) });
      return;
    }
    const first = host.newRequest(method, to, parts);
    host.awaitingNotify.set(first.callId, (notify) => {
      // Room is left for the CSeq of an authenticated second try.
      this.adopt(Dialog.ofRequest(host, notify, notify.toTag, first.cseq + 10));
      if (!this.receive(notify)) notify.reply(489);
    });
    this.release = () => host.awaitingNotify.delete(first.callId);
    host.send(first, handlers);
  }

  /** Subscribes again, which also brings the full state. */
  refresh(): void {
    if (this.state !== 'active') return;
    void this.dialog?.request('SUBSCRIBE', { headers: this.headers(EXPIRES_SECONDS) }).then((outcome) => {
      if (this.state === 'active') this.answered(outcome);
    });
  }

  /** Unsubscribes. The last NOTIFY is still acknowledged, but no longer reported. */
  close(): void {
    this.removeAllListeners();
    if (this.state !== 'active' || this.request.method === 'REFER')
      return this.end({ type: 'terminated', reason: 'timeout' });
    this.state = 'leaving';
    this.after(TRANSACTION_TIMEOUT_MS, () => this.end({ type: 'terminated', reason: 'timeout' }));
    void this.dialog?.request('SUBSCRIBE', { headers: this.headers(0) }).then((outcome) => {
      if (!succeeded(outcome)) this.end({ type: 'refused', status: statusOf(outcome) });
    });
  }

  private headers(expires: number): Header[] {
    const { method, event, headers } = this.request;
    const own: Header[] = [
      ['Event', event],
      ['Expires', String(expires)],
    ];
    return [['Contact', this.host.contact], ...(method === 'SUBSCRIBE' ? own : []), ...headers];
  }

  private adopt(dialog: Dialog): void {
    this.release();
    this.dialog = dialog;
    this.release = dialog.use((request) => request.method === 'NOTIFY' && this.receive(request));
  }

  private answered(outcome: Outcome): void {
    if (this.state === 'ended') return;
    if (!succeeded(outcome)) return this.end({ type: 'refused', status: statusOf(outcome) });
    if (!this.dialog) this.adopt(Dialog.ofResponse(this.host, outcome.response));
    if (this.state === 'active') this.expireIn(outcome.response.header('expires'));
  }

  private receive(notify: IncomingRequest): boolean {
    const event = readParameterized(notify.header('event') ?? '');
    const id = event.parameters.get('id');
    const shared = typeof this.request.to !== 'string';
    if (event.value.toLowerCase() !== this.request.event || (shared && id && Number(id) !== this.cseq))
      return false;
    notify.reply(200, { headers: [['Contact', this.host.contact]] });
    this.dialog?.retarget(notify);

    const { value, parameters } = readParameterized(notify.header('subscription-state') ?? 'active');
    if (this.state === 'pending') {
      this.state = 'active';
      this.expireIn(String(EXPIRES_SECONDS));
    }
    if (this.state === 'active') this.expireIn(parameters.get('expires'));
    this.emit('notify', notify);
    if (value.toLowerCase() === 'terminated') {
      const retryAfter = Number(parameters.get('retry-after')) || undefined;
      this.end({ type: 'terminated', reason: parameters.get('reason')?.toLowerCase() ?? '', retryAfter });
    }
    return true;
  }

  private expireIn(seconds: string | undefined): void {
    const ms = Math.min(Number(seconds), EXPIRES_SECONDS) * 1000;
    if (!(ms > 0)) return;
    if (this.request.method === 'SUBSCRIBE') this.after(ms / 2, () => this.refresh());
    else this.after(ms, () => this.end({ type: 'terminated', reason: 'timeout' }));
  }

  private after(ms: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, ms);
  }

  private end(end: SubscriptionEnd): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    clearTimeout(this.timer);
    this.release();
    this.emit('ended', end);
    this.removeAllListeners();
  }
}
