import { EventEmitter } from 'eventemitter3';
import { type Describer, messageOf } from './describer';
import type { Dialog } from './dialog';
import { type Header, quote } from './header';
import {
  type IncomingMessage,
  type IncomingRequest,
  type Outcome,
  sdpBody,
  statusOf,
  succeeded,
} from './message';
import { repeatResponse, TRANSACTION_TIMEOUT_MS } from './repeater';

export interface ExchangeContext {
  describer: Describer;
  /** Whether this side made the Call-ID, and so waits longer after a 491. */
  ownsCallId: boolean;
  /** Contact and the other fields of each INVITE and UPDATE and of their responses. */
  headers(): Header[];
  /** Runs a task once those before it have ended. */
  enqueue(task: () => Promise<void>): void;
}

interface ExchangeEvents {
  /** The other side accepted, or sent, an INVITE or UPDATE. */
  refreshed: [message: IncomingMessage];
  /** The ACK to our 2xx has come, and any answer in it is applied. */
  acknowledged: [];
  'bad-description': [detail: string];
  /** The dialog is gone at the other end. */
  lost: [];
}

/** Our 2xx to an INVITE while it waits for its ACK. */
interface Unacknowledged {
  cseq: number;
  carriesOffer: boolean;
  stop(): void;
}

const UNDELIVERED_RETRY_MS = 1000;

export function warning(detail: string): Header {
  return ['Warning', `399 triptych ${quote(detail.slice(0, 200))}`];
}

/** The offers and answers of one dialog, one at a time (RFC 3261 §14, RFC 3311). */
export class Exchanges extends EventEmitter<ExchangeEvents> {
  /** `scheduled` covers both making the offer and waiting for its turn. */
  private ours: 'none' | 'scheduled' | 'sent' | 'backing-off' = 'none';
  private theirs: IncomingRequest | null = null;
  private unacknowledged: Unacknowledged | null = null;
  private timer?: ReturnType<typeof setTimeout>;
  private state: 'early' | 'confirmed' | 'closed' = 'early';

  constructor(
    private readonly dialog: Dialog,
    private readonly context: ExchangeContext,
  ) {
    super();
  }

  /** From now on we may make offers. */
  confirm(): void {
    if (this.state === 'early') this.state = 'confirmed';
    this.reconcile();
  }

  close(): void {
    this.state = 'closed';
    clearTimeout(this.timer);
    this.unacknowledged?.stop();
    this.theirs?.reply(487);
    this.theirs = null;
  }

  /** Makes an offer as soon as one may be made, if the describer then needs one. */
  reconcile(): void {
    if (this.ours !== 'none' || !this.mayOffer()) return;
    this.ours = 'scheduled';
    this.context.enqueue(() => this.offer());
  }

  /** Takes a re-INVITE, an UPDATE, or a PRACK that matched. */
  receive(request: IncomingRequest): void {
    const { sdp, method } = request;
    if (method !== 'INVITE' && sdp === undefined) return this.accept(request, undefined);
    if (this.ours === 'sent' || this.unacknowledged?.carriesOffer) return void request.reply(491);
    if (this.theirs || (method === 'INVITE' && this.state === 'early' && !this.unacknowledged)) {
      return void request.reply(500, { headers: [['Retry-After', String(Math.floor(Math.random() * 11))]] });
    }
    // Another INVITE shows that the last 2xx arrived, even if its ACK is still on the way.
    if (method === 'INVITE' && this.unacknowledged) this.settle(this.unacknowledged, undefined);
    this.theirs = request;
    this.context.enqueue(() => this.answer(request));
  }

  /** Sends the 2xx, and for an INVITE repeats it until the ACK. */
  accept(request: IncomingRequest, sdp: string | undefined, carriesOffer = false): void {
    if (request.method !== 'PRACK') {
      this.dialog.retarget(request);
      this.emit('refreshed', request);
    }
    const options = { headers: this.context.headers(), body: sdpBody(sdp), tag: this.dialog.id.localTag };
    const again = request.reply(200, options);
    if (request.method !== 'INVITE') return;
    const stop = repeatResponse(again, () => this.emit('lost'));
    this.unacknowledged = { cseq: request.cseq, carriesOffer, stop };
  }

  acknowledge(ack: IncomingRequest): void {
    if (ack.cseq === this.unacknowledged?.cseq) this.settle(this.unacknowledged, ack.sdp);
  }

  private settle({ stop, carriesOffer }: Unacknowledged, answer: string | undefined): void {
    stop();
    this.unacknowledged = null;
    this.context.enqueue(async () => {
      if (carriesOffer) await this.applyAnswer(answer);
      this.emit('acknowledged');
      this.reconcile();
    });
  }

  private mayOffer(): boolean {
    return this.state === 'confirmed' && !this.theirs && !this.unacknowledged;
  }

  private async answer(request: IncomingRequest): Promise<void> {
    const { describer } = this.context;
    try {
      const sdp = await (request.sdp === undefined ? describer.offer() : describer.answer(request.sdp));
      if (this.theirs === request) this.accept(request, sdp, request.sdp === undefined);
    } catch (error) {
      if (this.theirs !== request) return;
      request.reply(488, { headers: [warning(messageOf(error))] });
      this.emit('bad-description', messageOf(error));
    }
    this.theirs = null;
    this.reconcile();
  }

  private async offer(): Promise<void> {
    const { describer } = this.context;
    if (!this.mayOffer() || !describer.needsOffer()) {
      this.ours = 'none';
      return;
    }
    let sdp: string;
    try {
      sdp = await describer.offer();
    } catch (error) {
      this.ours = 'none';
      await describer.rollback(500);
      return void this.emit('bad-description', messageOf(error));
    }
    if (!this.mayOffer()) {
      // Their offer came while ours was being made. Giving way now saves both sides a 491.
      this.ours = 'none';
      return describer.rollback();
    }
    const outcome = await this.invite(sdp);
    if (this.state !== 'closed') await this.conclude(outcome);
  }

  private invite(sdp: string): Promise<Outcome> {
    this.ours = 'sent';
    return new Promise((resolve) => {
      let pending = true;
      const done = (outcome: Outcome): void => {
        if (!pending) return;
        pending = false;
        clearTimeout(this.timer);
        this.ours = 'scheduled';
        resolve(outcome);
      };
      // The transaction itself waits for ever once it has had a 100.
      this.timer = setTimeout(() => done({ type: 'timeout' }), TRANSACTION_TIMEOUT_MS);
      const parts = { headers: this.context.headers(), body: sdpBody(sdp) };
      this.dialog.send('INVITE', parts, {
        final: (outcome, request) => {
          if (succeeded(outcome)) {
            this.dialog.retarget(outcome.response);
            this.dialog.acknowledge(request);
          }
          done(outcome);
        },
      });
    });
  }

  private async conclude(outcome: Outcome): Promise<void> {
    const status = statusOf(outcome);
    if (status === 481 || status === 408) return void this.emit('lost');
    const delay = this.retryDelay(outcome);
    if (succeeded(outcome)) {
      this.emit('refreshed', outcome.response);
      await this.applyAnswer(outcome.response.sdp);
    } else await this.context.describer.rollback(delay === null ? status : undefined);

    const resume = (): void => {
      this.ours = 'none';
      this.reconcile();
    };
    if (delay === null || this.state === 'closed') return resume();
    this.ours = 'backing-off';
    this.timer = setTimeout(resume, delay);
  }

  /** How long to wait before the same wishes are offered again; `null` if they should not be. */
  private retryDelay(outcome: Outcome): number | null {
    const status = statusOf(outcome);
    // RFC 3261 §14.1
    if (status === 491) {
      const [least, spread] = this.context.ownsCallId ? [210, 191] : [0, 201];
      return 10 * (least + Math.floor(Math.random() * spread));
    }
    if (outcome.type !== 'response') return status === 503 ? UNDELIVERED_RETRY_MS : null;
    const retryAfter = parseInt(outcome.response.header('retry-after') ?? '', 10);
    return status === 500 && retryAfter <= 10 ? Math.max(retryAfter * 1000, 100) : null;
  }

  private async applyAnswer(sdp: string | undefined): Promise<void> {
    try {
      if (sdp === undefined) throw new Error('the other side sent no answer');
      await this.context.describer.acceptAnswer(sdp);
    } catch (error) {
      await this.context.describer.rollback(488);
      this.emit('bad-description', messageOf(error));
    }
  }
}
