/** The transactions of RFC 3261 §17 on a reliable transport, where nothing is retransmitted. */
import type { Flow } from './flow';
import { cseqOf, Refusal, rows, values } from './message';
import type { Header, SipMessage, SipRequest, SipResponse } from './message';
import { parseVia } from './syntax';

/** 64·T1: timers B, F and H, and the time for which a 2xx may be repeated. */
export const TRANSACTION_TIMEOUT_MS = 32_000;
/** Timer C, which must be longer than three minutes (§16.6 step 11). */
export const RINGING_TIMEOUT_MS = 185_000;

/** §17.1.3 and §17.2.3, within one connection. */
export function transactionKey(message: SipMessage, method = cseqOf(message).method): string {
  const { branch, sentBy } = parseVia(values(message, 'Via')[0] ?? '');
  return `${method} ${branch} ${sentBy}`;
}

export class ServerTransaction {
  /** Set by whoever forwards the request. */
  onCancel: (reasons: Header[]) => void = () => {};
  private last: SipResponse | undefined;
  private timer: NodeJS.Timeout | undefined;
  private ended = false;

  constructor(
    readonly request: SipRequest,
    private readonly flow: Flow,
    private readonly onEnd: () => void,
  ) {}

  get status(): number {
    return this.last?.status ?? 0;
  }

  /** After a final response only a 2xx to an INVITE still goes out (§16.7 step 5). */
  respond(response: SipResponse): void {
    const invite = this.request.method === 'INVITE';
    if (this.status >= 200) {
      if (invite && isSuccess(response)) this.flow.send(response);
      return;
    }
    this.last = response;
    this.flow.send(response);
    if (response.status < 200 || this.ended) return;
    if (invite) this.timer = setTimeout(() => this.end(), TRANSACTION_TIMEOUT_MS);
    else this.end();
  }

  /** Repeating a 2xx is left to the callee (§17.2.1). */
  requestRepeated(): void {
    if (this.last && !isSuccess(this.last)) this.flow.send(this.last);
  }

  end(): void {
    this.ended = true;
    clearTimeout(this.timer);
    this.onEnd();
  }
}

export function isSuccess({ status }: SipResponse): boolean {
  return status >= 200 && status < 300;
}

type ClientState = 'calling' | 'proceeding' | 'cancelling' | 'accepted' | 'terminated';

export class ClientTransaction {
  private state: ClientState = 'calling';
  private cancelReasons: Header[] | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `onResponse` always gets a final response, made up here if the peer sends none. */
  constructor(
    private readonly request: SipRequest,
    private readonly flow: Flow,
    private readonly onResponse: (response: SipResponse) => void,
    private readonly onEnd: () => void,
  ) {}

  start(): void {
    this.after(TRANSACTION_TIMEOUT_MS, () => this.fail(new Refusal(408, 'No response')));
    this.flow.send(this.request);
  }

  receive(response: SipResponse): void {
    const invite = this.request.method === 'INVITE';
    if (invite && isSuccess(response)) {
      // The transaction stays, so that a repeated 2xx finds its way to the caller.
      if (this.state !== 'accepted') this.after(TRANSACTION_TIMEOUT_MS, () => this.end());
      this.state = 'accepted';
    } else if (this.state === 'accepted') {
      return;
    } else if (response.status >= 200) {
      if (invite) this.flow.send(this.companion('ACK', rows(response, 'To')));
      this.end();
    } else if (invite) {
      this.proceed(response.status);
    }
    this.onResponse(response);
  }

  /** §9.1: the CANCEL waits for a provisional response. */
  cancel(reasons: Header[]): void {
    if (this.request.method !== 'INVITE') return;
    this.cancelReasons ??= reasons;
    if (this.state !== 'proceeding') return;
    this.state = 'cancelling';
    this.after(TRANSACTION_TIMEOUT_MS, () => this.fail(new Refusal(487, 'No response to CANCEL')));
    this.flow.send(this.companion('CANCEL', [...rows(this.request, 'To'), ...this.cancelReasons]));
  }

  fail(refusal: Refusal): void {
    const pending = this.state !== 'accepted' && this.state !== 'terminated';
    this.end();
    if (pending) this.onResponse(refusal.responseTo(this.request));
  }

  private proceed(status: number): void {
    if (this.state === 'cancelling' || (this.state === 'proceeding' && status === 100)) return;
    this.state = 'proceeding';
    if (this.cancelReasons) return this.cancel(this.cancelReasons);
    // §16.8. The caller is told of a timeout, not of a cancellation that it never asked for.
    this.after(RINGING_TIMEOUT_MS, () => {
      this.cancel([['Reason', 'SIP;cause=408;text="Request Timeout"']]);
      this.onResponse(new Refusal(408, 'Nobody answered').responseTo(this.request));
    });
  }

  /** The hop-by-hop ACK (§17.1.1.3) or CANCEL (§9.1) of this INVITE. */
  private companion(method: 'ACK' | 'CANCEL', extra: Header[]): SipRequest {
    const headers: Header[] = [
      ['Via', values(this.request, 'Via')[0] ?? ''],
      ['Max-Forwards', '70'],
      ...rows(this.request, 'Route', 'From', 'Call-ID'),
      ['CSeq', `${cseqOf(this.request).number} ${method}`],
      ...extra,
    ];
    return { kind: 'request', method, uri: this.request.uri, headers, body: Buffer.alloc(0) };
  }

  private after(ms: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, ms);
  }

  private end(): void {
    this.state = 'terminated';
    clearTimeout(this.timer);
    this.onEnd();
  }
}
