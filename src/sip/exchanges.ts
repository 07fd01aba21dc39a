import { EventEmitter } from 'eventemitter3';
import { messageOf } from './describer';
import type { Dialog } from './dialog';
import { type Header, quote } from './header';
import { type IncomingRequest, sdpBody } from './message';
import { applyAnswer, type ExchangeContext, Offerer } from './offerer';
import { repeatResponse } from './repeater';

/** Our 2xx to an INVITE while it waits for its ACK. */
interface Unacknowledged {
  cseq: number;
  carriesOffer: boolean;
  stop(): void;
}

export function warning(detail: string): Header {
  return ['Warning', `399 triptych ${quote(detail.slice(0, 200))}`];
}

/**
 * The offers and answers of one dialog: answers the other side's (RFC 3261 §14.2, RFC 3311 §5.2), and lets ours
 * go only between them. `acknowledged` says that the ACK to our 2xx has come, and any answer in it is applied.
 */
export class Exchanges extends EventEmitter<{ acknowledged: [] }> {
  readonly offerer: Offerer;
  private theirs: IncomingRequest | null = null;
  private unacknowledged: Unacknowledged | null = null;
  private state: 'early' | 'confirmed' | 'closed' = 'early';

  constructor(
    private readonly dialog: Dialog,
    private readonly context: ExchangeContext,
  ) {
    super();
    this.offerer = new Offerer(
      dialog,
      context,
      () => this.state === 'confirmed' && !this.theirs && !this.unacknowledged,
    );
  }

  /** From now on we may make offers. */
  confirm(): void {
    if (this.state === 'early') this.state = 'confirmed';
    this.offerer.reconcile();
  }

  /** An ACK that went to a closed socket will not come, and the refresh shows whether our 2xx arrived. */
  refresh(): void {
    if (this.unacknowledged?.carriesOffer === false) this.settle(this.unacknowledged, undefined);
    this.offerer.refresh();
  }

  close(): void {
    this.state = 'closed';
    this.offerer.close();
    this.unacknowledged?.stop();
    this.theirs?.reply(487);
    this.theirs = null;
  }

  /** Takes a re-INVITE, an UPDATE, or a PRACK that matched. */
  receive(request: IncomingRequest): void {
    const { sdp, method } = request;
    const { unacknowledged } = this;
    const early = this.state === 'early' && !unacknowledged;
    // A later request shows that our last 2xx arrived, even if its ACK is on the way or lost.
    if (unacknowledged && !unacknowledged.carriesOffer && method !== 'PRACK')
      this.settle(unacknowledged, undefined);
    if (method !== 'INVITE' && sdp === undefined) return this.accept(request, undefined);
    if (this.offerer.awaitsAnswer || this.unacknowledged) return void request.reply(491);
    if (this.theirs || (method === 'INVITE' && early)) {
      return void request.reply(500, { headers: [['Retry-After', String(Math.floor(Math.random() * 11))]] });
    }
    this.theirs = request;
    this.context.enqueue(() => this.answer(request));
  }

  /** Sends the 2xx, and for an INVITE repeats it until the ACK. */
  accept(request: IncomingRequest, sdp: string | undefined, carriesOffer = false): void {
    const { context, dialog } = this;
    const refreshes = request.method !== 'PRACK';
    const headers = refreshes ? [...context.headers(), ...context.timer.accept(request)] : [];
    if (refreshes) dialog.retarget(request);
    const again = request.reply(200, { headers, body: sdpBody(sdp), tag: dialog.id.localTag });
    if (request.method === 'INVITE') {
      this.unacknowledged = { cseq: request.cseq, carriesOffer, stop: repeatResponse(again, context.lost) };
    }
    if (refreshes) context.refreshed(request);
  }

  acknowledge(ack: IncomingRequest): void {
    if (ack.cseq === this.unacknowledged?.cseq) this.settle(this.unacknowledged, ack.sdp);
  }

  private settle({ stop, carriesOffer }: Unacknowledged, answer: string | undefined): void {
    stop();
    this.unacknowledged = null;
    this.context.enqueue(async () => {
      if (carriesOffer) await applyAnswer(this.context, answer);
      this.emit('acknowledged');
      this.offerer.reconcile();
    });
  }

  private async answer(request: IncomingRequest): Promise<void> {
    const { describer } = this.context;
    try {
      const sdp = await (request.sdp === undefined ? describer.offer() : describer.answer(request.sdp));
      if (this.theirs === request) this.accept(request, sdp, request.sdp === undefined);
    } catch (error) {
      if (this.theirs !== request) return;
      await describer.rollback();
      request.reply(488, { headers: [warning(messageOf(error))] });
      this.context.badDescription(messageOf(error));
    }
    this.theirs = null;
    this.offerer.reconcile();
  }
}
