import type { Party } from './address';
import type { Describer } from './describer';
import { Dialog } from './dialog';
import { warning } from './exchanges';
import { type Header, randomToken } from './header';
import type { Host } from './host';
import { ANONYMOUS_DOMAIN, senderOf } from './identity';
import { type IncomingRequest, sdpBody } from './message';
import { repeatResponse } from './repeater';
import { reasonOf, Session, type SessionEnd } from './session';

/** How long a call rings before it counts as unanswered. */
const RING_MS = 120_000;
const QUEUED_EVERY_MS = 60_000;

/** The called side of an INVITE session (RFC 3261 §13.3). */
export class IncomingSession extends Session {
  readonly remote: Party;
  private readonly ownDialog: Dialog;
  private response: 'none' | 'preparing' | 'accepted' | 'acknowledged' | 'rejected' = 'none';
  /** Whether the first description of ours has gone out in a reliable provisional response. */
  private describedEarly = false;
  private patience?: ReturnType<typeof setTimeout>;
  private rseq = 1 + Math.floor(Math.random() * 2 ** 30);
  private awaitingPrack: ((prack: IncomingRequest) => void) | null = null;
  /** Responses go out in order, each reliable one after the PRACK of the last (RFC 3262 §3). */
  private responses: Promise<void> = Promise.resolve();

  constructor(
    host: Host,
    readonly request: IncomingRequest,
  ) {
    super(host, false);
    this.remote = senderOf(request);
    this.greeting = request;
    this.remoteContact = request.contact;
    this.ownDialog = Dialog.ofRequest(host, request, randomToken());
    this.useDialog(this.ownDialog, (inDialog) => this.receive(inDialog));
    this.waitAtMost(RING_MS);
    this.onEnd(() => clearTimeout(this.patience));
    // The proxy fails an unanswered INVITE whose socket has closed, so nobody is calling any more.
    const socketLost = (): void => this.refuse(480, { type: 'connection-lost' });
    host.registrar.on('socket-lost', socketLost);
    this.onEnd(() => host.registrar.off('socket-lost', socketLost));
  }

  get remoteAddresses(): string[] {
    return [this.remote.uri, this.request.from.uri];
  }

  /** An anonymous caller has only its Contact. */
  get remoteTarget(): string {
    return this.remote.uri.includes(ANONYMOUS_DOMAIN) ? this.ownDialog.remoteTarget : this.remote.uri;
  }

  ring(describer: Describer): void {
    this.activate(this.ownDialog, describer);
    this.respond(() => this.provisional(180, describer, false));
  }

  /** Has the caller wait without an answer. The 182 is repeated, or proxies would give up (RFC 3261 §13.3.1.1). */
  keepWaiting(longestMs: number): void {
    const tell = (): void => {
      if (this.response === 'none' && this.state === 'early')
        this.request.reply(182, { tag: this.ownDialog.id.localTag, headers: this.headers() });
    };
    const timer = setInterval(tell, QUEUED_EVERY_MS);
    this.once('established', () => clearInterval(timer)).onEnd(() => clearInterval(timer));
    this.waitAtMost(longestMs);
    tell();
  }

  /** Answers the offer before the call is accepted, in a reliable 183, if the caller can take one, and says whether so. */
  progress(describer: Describer): boolean {
    this.activate(this.ownDialog, describer);
    const reliable = this.request.has('supported', '100rel') || this.request.has('require', '100rel');
    if (reliable) this.respond(() => this.provisional(183, describer, true));
    return reliable;
  }

  accept(describer: Describer): void {
    if (this.response !== 'none') return;
    this.response = 'preparing';
    const exchanges = this.activate(this.ownDialog, describer);
    exchanges.once('acknowledged', () => {
      this.response = 'acknowledged';
      exchanges.confirm();
    });
    this.respond(async () => {
      const sdp = this.describedEarly ? undefined : await this.describe(describer);
      if (this.state === 'ended') return;
      this.response = 'accepted';
      exchanges.accept(this.request, sdp, sdp !== undefined && this.request.sdp === undefined);
      this.establish();
    });
  }

  reject(status: number, detail?: string): void {
    this.refuse(status, { type: 'rejected', by: 'local', status }, detail);
  }

  terminate(end?: SessionEnd): void {
    if (this.state === 'ended') return;
    if (this.response === 'accepted') this.byeAfterAck(end ?? { type: 'hung-up', by: 'local' });
    else if (this.response === 'acknowledged') this.bye(end ?? { type: 'hung-up', by: 'local' });
    else if (end?.type === 'incompatible') this.refuse(488, end, end.detail);
    else this.reject(603);
  }

  cancelled(cancel: IncomingRequest): void {
    const elsewhere = reasonOf(cancel)?.cause === 200;
    this.refuse(487, elsewhere ? { type: 'answered-elsewhere' } : { type: 'cancelled', by: 'remote' });
  }

  protected override headers(): Header[] {
    return [...super.headers(), ...(this.state === 'early' ? this.host.identityHeaders : [])];
  }

  protected override receive(request: IncomingRequest): boolean {
    if (request.method === 'PRACK') {
      const [rseq, cseq] = (request.header('rack') ?? '').split(/\s+/).map(Number);
      if (!this.awaitingPrack || rseq !== this.rseq || cseq !== this.request.cseq) return false;
      this.awaitingPrack(request);
    } else if (request.method === 'BYE' && this.state === 'early') {
      request.reply(200);
      this.refuse(487, { type: 'cancelled', by: 'remote' });
    } else if (request.method === 'UPDATE' && request.sdp && this.state === 'early' && !this.describedEarly) {
      // RFC 3311 §5.2: the INVITE's offer has no answer yet.
      request.reply(500, { headers: [['Retry-After', '1']] });
    } else return super.receive(request);
    return true;
  }

  private respond(step: () => Promise<void>): void {
    this.responses = this.responses.then(() => (this.state === 'ended' ? undefined : step()));
  }

  /** Never settles if the offer is unusable, as the session then ends. */
  private describe(describer: Describer): Promise<string> {
    const { sdp } = this.request;
    return new Promise((resolve) =>
      this.enqueue(async () =>
        resolve(await (sdp === undefined ? describer.offer() : describer.answer(sdp))),
      ),
    );
  }

  private async provisional(status: number, describer: Describer, withDescription: boolean): Promise<void> {
    const tag = this.ownDialog.id.localTag;
    if (!withDescription && !this.request.has('require', '100rel')) {
      return void this.request.reply(status, { tag, headers: this.headers() });
    }
    // RFC 3262 §5: after an INVITE without an offer, the first reliable response must make one.
    const offers = this.request.sdp === undefined && !this.describedEarly;
    const describes = offers || (withDescription && !this.describedEarly);
    const body = describes ? sdpBody(await this.describe(describer)) : undefined;
    if (this.state === 'ended') return;
    this.describedEarly ||= describes;
    const headers: Header[] = [...this.headers(), ['Require', '100rel'], ['RSeq', String(++this.rseq)]];
    const stop = repeatResponse(this.request.reply(status, { tag, headers, body }), () =>
      this.refuse(504, { type: 'connection-lost' }),
    );
    this.onEnd(stop);
    await new Promise<void>((resolve) => {
      this.awaitingPrack = (prack) => {
        stop();
        this.awaitingPrack = null;
        if (offers) {
          prack.reply(200);
          this.enqueue(() => describer.acceptAnswer(prack.sdp ?? ''));
        } else this.active?.exchanges.receive(prack);
        this.enqueue(async () => resolve());
      };
    });
  }

  private waitAtMost(ms: number): void {
    const expires = parseInt(this.request.header('expires') ?? '', 10) * 1000;
    clearTimeout(this.patience);
    this.patience = setTimeout(() => this.ringOut(expires <= ms), expires <= ms ? expires : ms);
  }

  private ringOut(expired: boolean): void {
    if (this.response === 'none') this.refuse(expired ? 487 : 408, { type: 'cancelled', by: 'remote' });
  }

  private refuse(status: number, end: SessionEnd, detail?: string): void {
    if (this.state !== 'early') return;
    this.response = 'rejected';
    this.request.reply(status, { tag: this.ownDialog.id.localTag, headers: detail ? [warning(detail)] : [] });
    this.end(end);
  }

  /** RFC 3261 §15: the called side's BYE waits for the ACK. The person does not. */
  private byeAfterAck(end: SessionEnd): void {
    const send = (): void => {
      stop();
      release();
      this.sendBye(this.ownDialog, end);
    };
    const stop = repeatResponse(() => undefined, send);
    const release = this.ownDialog.use((request) => {
      if (request.method === 'ACK') send();
      return request.method === 'ACK';
    });
    this.end(end);
  }
}
