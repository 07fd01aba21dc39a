import { EventEmitter } from 'eventemitter3';
import { Dialog } from './dialog';
import { type Header, randomToken, readParameterized } from './header';
import type { Host } from './host';
import { type Body, type IncomingRequest, statusOf } from './message';

interface NotifierEvents {
  /** The subscriber has refreshed, and is owed the full state. */
  refreshed: [];
  ended: [];
}

const MAX_EXPIRES_SECONDS = 3600;
/** Longer than a call rings. */
const REFER_EXPIRES_SECONDS = 180;
/** RFC 6665 §4.2.2: the responses to a NOTIFY that end its subscription. */
const FATAL = [404, 405, 408, 410, 416, 481, 482, 483, 484, 485, 489, 501, 604];

/** The notifier of RFC 6665 §4.2, for a SUBSCRIBE or a REFER. Making one accepts the request. */
export class Notifier extends EventEmitter<NotifierEvents> {
  private readonly dialog: Dialog;
  private readonly event: string;
  private readonly release: () => void;
  private expiresAt = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private ended = false;

  constructor(
    private readonly host: Host,
    request: IncomingRequest,
    shared?: Dialog,
  ) {
    super();
    this.dialog = shared ?? Dialog.ofRequest(host, request, randomToken());
    const refer = shared ? `refer;id=${request.cseq}` : 'refer';
    this.event = request.method === 'REFER' ? refer : (request.header('event') ?? '');
    this.release = this.dialog.use((inDialog) => this.receive(inDialog));
    this.accept(request);
  }

  /** A subscription that has run out, as a fetch has from the start, ends with this NOTIFY. */
  notify(body: Body): void {
    const seconds = Math.ceil((this.expiresAt - Date.now()) / 1000);
    if (seconds > 0) this.send(`active;expires=${seconds}`, body);
    else this.terminate('timeout', body);
  }

  terminate(reason: 'noresource' | 'rejected' | 'timeout', body?: Body): void {
    this.send(`terminated;reason=${reason}`, body);
    this.end();
  }

  private receive(request: IncomingRequest): boolean {
    const packageOf = (event = ''): string => readParameterized(event).value.toLowerCase();
    if (request.method !== 'SUBSCRIBE' || packageOf(request.header('event')) !== packageOf(this.event))
      return false;
    this.dialog.retarget(request);
    this.accept(request);
    this.emit('refreshed');
    return true;
  }

  private accept(request: IncomingRequest): void {
    const asked =
      request.method === 'REFER' ? REFER_EXPIRES_SECONDS : parseInt(request.header('expires') ?? '', 10);
    const seconds = asked >= 0 ? Math.min(asked, MAX_EXPIRES_SECONDS) : MAX_EXPIRES_SECONDS;
    this.expiresAt = Date.now() + seconds * 1000;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.terminate('timeout'), seconds * 1000);
    const expires: Header[] = request.method === 'REFER' ? [] : [['Expires', String(seconds)]];
    // RFC 3515 and the 3GPP flows accept a REFER with 202; whoever follows RFC 7647 takes it as 200.
    const status = request.method === 'REFER' ? 202 : 200;
    request.reply(status, {
      tag: this.dialog.id.localTag,
      headers: [['Contact', this.host.contact], ...expires],
    });
  }

  private send(state: string, body: Body | undefined): void {
    if (this.ended) return;
    const headers: Header[] = [
      ['Contact', this.host.contact],
      ['Event', this.event],
      ['Subscription-State', state],
    ];
    void this.dialog.request('NOTIFY', { headers, body }).then((outcome) => {
      if (FATAL.includes(statusOf(outcome))) this.end();
    });
  }

  private end(): void {
    if (this.ended) return;
    this.ended = true;
    clearTimeout(this.timer);
    this.release();
    this.emit('ended');
    this.removeAllListeners();
  }
}
