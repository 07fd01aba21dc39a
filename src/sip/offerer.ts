import { type Describer, messageOf } from './describer';
import type { Dialog } from './dialog';
import type { Header } from './header';
import { type IncomingMessage, type Outcome, sdpBody, statusOf, succeeded } from './message';
import { TRANSACTION_TIMEOUT_MS } from './repeater';
import type { SessionTimer } from './session-timer';

/** What the exchanges of a dialog need of their session. */
export interface ExchangeContext {
  describer: Describer;
  timer: SessionTimer;
  /** Whether this side made the Call-ID, and so waits longer after a 491. */
  ownsCallId: boolean;
  /** Contact and the other fields of each INVITE and UPDATE and of their responses. */
  headers(): Header[];
  allowsUpdate(): boolean;
  /** Runs a task once those before it have ended. */
  enqueue(task: () => Promise<void>): void;
  /** The other side accepted, or sent, an INVITE or UPDATE. */
  refreshed(message: IncomingMessage): void;
  badDescription(detail: string): void;
  /** The dialog is gone at the other end. */
  lost(): void;
}

const RESEND_MS = 1000;
/** What proxies say when they cannot reach the other side just now. */
const UNDELIVERED = [430, 477, 480, 503];
const MAX_UNDELIVERED = 20;

export async function applyAnswer(context: ExchangeContext, sdp: string | undefined): Promise<void> {
  try {
    if (sdp === undefined) throw new Error('the other side sent no answer');
    await context.describer.acceptAnswer(sdp);
  } catch (error) {
    await context.describer.rollback(488);
    context.badDescription(messageOf(error));
  }
}

/** Our re-INVITEs and UPDATEs in one dialog, one at a time (RFC 3261 §14.1, RFC 3311 §5.1). */
export class Offerer {
  private state: 'idle' | 'scheduled' | 'awaiting-answer' | 'backing-off' | 'closed' = 'idle';
  /** Whether the wishes may have changed since they were last looked at. */
  private asked = false;
  private refreshWanted = false;
  private updateRefused = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly dialog: Dialog,
    private readonly context: ExchangeContext,
    private readonly mayOffer: () => boolean,
  ) {}

  get awaitsAnswer(): boolean {
    return this.state === 'awaiting-answer';
  }

  /** Makes an offer as soon as one may be made, if the describer then needs one. */
  reconcile(): void {
    this.asked = true;
    if (this.state !== 'idle' || !this.mayOffer()) return;
    this.state = 'scheduled';
    this.context.enqueue(async () => this.rest(await this.exchange()));
  }

  /** Refreshes the session and our Contact. An offer that is due anyway does that too. */
  refresh(): void {
    this.refreshWanted = true;
    this.reconcile();
  }

  close(): void {
    this.state = 'closed';
    clearTimeout(this.timer);
  }

  private get closed(): boolean {
    return this.state === 'closed';
  }

  /** Returns how long to wait before looking again, or `null` if there was nothing to do. */
  private async exchange(): Promise<number | null> {
    const { describer } = this.context;
    this.asked = false;
    const canUpdate = this.context.allowsUpdate() && !this.updateRefused;
    if (!this.mayOffer()) return null;
    if (!describer.needsOffer() && (canUpdate || !this.refreshWanted)) {
      return this.refreshWanted ? this.conclude('UPDATE', await this.send('UPDATE', undefined), false) : null;
    }
    let sdp: string;
    try {
      sdp = await describer.offer();
    } catch (error) {
      this.refreshWanted = false;
      await describer.rollback(500);
      this.context.badDescription(messageOf(error));
      this.asked = false;
      return null;
    }
    if (!this.mayOffer()) {
      // Their offer came while ours was being made. Giving way now saves both sides a 491.
      await describer.rollback();
      return null;
    }
    const method = canUpdate && describer.prefersUpdate ? 'UPDATE' : 'INVITE';
    return this.conclude(method, await this.deliver(method, sdp), true);
  }

  /** An offer that met a broken path may have arrived all the same, so it is repeated and not withdrawn. */
  private async deliver(method: string, sdp: string): Promise<Outcome> {
    this.state = 'awaiting-answer';
    for (let undelivered = 0; ;) {
      const outcome = await this.send(method, sdp);
      const lengthened = outcome.type === 'response' && this.context.timer.lengthen(outcome.response);
      if (outcome.type === 'response') undelivered++;
      if (
        this.closed ||
        !(lengthened || (UNDELIVERED.includes(statusOf(outcome)) && undelivered < MAX_UNDELIVERED))
      ) {
        return outcome;
      }
      this.state = 'awaiting-answer';
      if (!lengthened) await new Promise((resolve) => (this.timer = setTimeout(resolve, RESEND_MS)));
    }
  }

  private send(method: string, sdp: string | undefined): Promise<Outcome> {
    const { dialog, context } = this;
    this.refreshWanted = false;
    return new Promise((resolve) => {
      let pending = true;
      const done = (outcome: Outcome): void => {
        if (!pending) return;
        pending = false;
        clearTimeout(this.timer);
        // The other side's next offer may be read before anything that awaits this runs.
        if (this.state === 'awaiting-answer') this.state = 'scheduled';
        resolve(outcome);
      };
      // An INVITE transaction itself waits for ever once it has had a 100.
      this.timer = setTimeout(() => done({ type: 'timeout' }), TRANSACTION_TIMEOUT_MS);
      const parts = {
        headers: [...context.headers(), ...context.timer.requestHeaders()],
        body: sdpBody(sdp),
      };
      dialog.send(method, parts, {
        final: (outcome, request) => {
          if (succeeded(outcome)) dialog.retarget(outcome.response);
          if (succeeded(outcome) && method === 'INVITE') dialog.acknowledge(request);
          done(outcome);
        },
      });
    });
  }

  private async conclude(method: string, outcome: Outcome, offered: boolean): Promise<number | null> {
    const { context } = this;
    const status = statusOf(outcome);
    if (this.closed) return null;
    if (status === 481 || status === 408) {
      context.lost();
      return null;
    }
    if (succeeded(outcome)) {
      context.timer.accepted(outcome.response);
      if (offered) await applyAnswer(context, outcome.response.sdp);
      context.refreshed(outcome.response);
      return 0;
    }
    const useInvite = method === 'UPDATE' && (status === 405 || status === 501);
    this.updateRefused ||= useInvite;
    const delay = useInvite ? 0 : this.retryDelay(outcome, offered);
    this.refreshWanted ||= delay !== null;
    if (offered) await context.describer.rollback(delay === null ? status : undefined);
    return delay ?? 0;
  }

  /** How long to wait before trying again; `null` for a refusal. */
  private retryDelay(outcome: Outcome, offered: boolean): number | null {
    const status = statusOf(outcome);
    // RFC 3261 §14.1
    if (status === 491) {
      const [least, spread] = this.context.ownsCallId ? [210, 191] : [0, 201];
      return 10 * (least + Math.floor(Math.random() * spread));
    }
    if (UNDELIVERED.includes(status)) return offered ? null : RESEND_MS;
    if (outcome.type !== 'response') return null;
    if (this.context.timer.lengthen(outcome.response)) return 0;
    const retryAfter = parseInt(outcome.response.header('retry-after') ?? '', 10);
    return status === 500 && retryAfter <= 10 ? Math.max(retryAfter * 1000, 100) : null;
  }

  private rest(delay: number | null): void {
    if (this.closed) return;
    this.state = delay ? 'backing-off' : 'idle';
    if (delay) this.timer = setTimeout(() => this.rest(0), delay);
    else if (delay === 0 || this.asked) this.reconcile();
  }
}
