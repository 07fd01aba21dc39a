import { EventEmitter } from 'eventemitter3';
import { isLive, parseDocument, rejected, type SdpDocument, writeDocument } from '../../src/sdp/document';
import { SdpError } from '../../src/sdp/types';
import { CAPABILITIES } from '../../src/sip/capabilities';
import type { Dialog } from '../../src/sip/dialog';
import type { Header } from '../../src/sip/header';
import { type Body, type IncomingMessage, type IncomingRequest } from '../../src/sip/message';
import { type Outcome, type OutgoingRequest, sdpBody, statusOf, succeeded } from '../../src/sip/message';
import { repeatResponse, TRANSACTION_TIMEOUT_MS } from '../../src/sip/repeater';
import { SessionTimer } from '../../src/sip/session-timer';

/** A device has refused a request of ours. */
export class Refused extends Error {
  constructor(readonly status: number) {
    super(`refused with ${status}`);
  }
}

/** An offer in a 2xx. Without an answer in the ACK, the device withdraws it. */
export interface Solicited {
  offer: SdpDocument;
  answer(answer?: SdpDocument): void;
}

interface LegEvents {
  /** An offer, or an INVITE that asks for one. */
  offer: [request: IncomingRequest];
  /** A REFER, NOTIFY or MESSAGE, or the ACK of an INVITE from before the call was anchored. */
  other: [request: IncomingRequest];
  /** The session is due for a refresh, and UPDATE did not do it. */
  stale: [];
  /** The device has hung up, with these Reason fields, or is gone. */
  ended: [reasons: Header[]];
}

const GLARE_RETRIES = 8;
const GLARE_WAIT_MS = 500;

export function descriptionOf({ sdp }: IncomingMessage): SdpDocument {
  if (sdp === undefined) throw new SdpError('the description is missing');
  return parseDocument(sdp);
}

/** The SCC AS's dialog with one device. It keeps the origin line and the session timer of that dialog. */
export class Leg extends EventEmitter<LegEvents> {
  private readonly release: () => void;
  private readonly timer = new SessionTimer(
    () => void this.refresh(),
    () => this.lose(),
  );
  private lastSent?: { origin: SdpDocument['origin']; text: string };
  private unacknowledged?: { cseq: number; settle(ack?: IncomingRequest): void };
  private closed = false;

  constructor(
    readonly dialog: Dialog,
    /** The device's latest Contact header field. */
    public contact: string,
    /** The Contact that the device is shown. */
    readonly shownContact: () => string,
  ) {
    super();
    this.release = dialog.use((request) => this.receive(request));
  }

  /** `persist` tries again after a 491, which is otherwise for the offer's author to do. */
  async offer(offer: SdpDocument, persist = true): Promise<SdpDocument> {
    const { response, acknowledge } = await this.invite(this.write(offer), [], persist);
    acknowledge();
    return descriptionOf(response);
  }

  /** RFC 3725 §4.1: an INVITE without SDP. */
  async solicit(headers: readonly Header[] = []): Promise<Solicited> {
    const { response, acknowledge } = await this.invite(undefined, headers, true);
    return this.solicited(response, acknowledge);
  }

  solicited(response: IncomingMessage, acknowledge: (body?: Body) => void): Solicited {
    try {
      return {
        offer: descriptionOf(response),
        answer: (answer) => acknowledge(answer && this.write(answer)),
      };
    } catch (error) {
      acknowledge();
      throw error;
    }
  }

  /** Sends the 2xx. For an INVITE it resolves with the ACK, unless that never comes. */
  accept(request: IncomingRequest, description?: SdpDocument): Promise<IncomingRequest | undefined> {
    if (this.closed) return Promise.resolve(void request.reply(487));
    const headers = [...this.headers(), ...this.timer.accept(request)];
    const again = request.reply(200, { headers, body: description && this.write(description) });
    if (request.method !== 'INVITE') return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const stop = repeatResponse(again, () => this.lose());
      this.unacknowledged = { cseq: request.cseq, settle: (ack) => (stop(), resolve(ack)) };
    });
  }

  /** Takes the 2xx to an INVITE, and returns what acknowledges it and each repeat of it. */
  confirm(outcome: Outcome, request: OutgoingRequest): { acknowledge(body?: Body): void; repeat(): void } {
    let sent: { body?: Body } | undefined;
    if (succeeded(outcome) && !this.closed) this.timer.accepted(outcome.response);
    if (succeeded(outcome)) this.heard(outcome.response);
    const repeat = (): void => sent && this.dialog.acknowledge(request, sent.body);
    const acknowledge = (body?: Body): void => {
      if (sent) return;
      sent = { body };
      repeat();
    };
    return { acknowledge, repeat };
  }

  hangUp(reasons: readonly Header[] = []): void {
    if (!this.closed) void this.dialog.request('BYE', { headers: reasons });
    this.close();
  }

  close(): void {
    this.closed = true;
    this.timer.stop();
    this.unacknowledged?.settle();
    this.release();
    this.removeAllListeners();
  }

  lose(): void {
    const listeners = this.listeners('ended');
    this.hangUp();
    for (const listener of listeners) listener([]);
  }

  private headers(): Header[] {
    return [['Contact', this.shownContact()], ...CAPABILITIES];
  }

  private heard(message: IncomingMessage): void {
    this.dialog.retarget(message);
    this.contact = message.header('contact') ?? this.contact;
  }

  private async invite(
    body: Body | undefined,
    extra: readonly Header[],
    persist: boolean,
  ): Promise<{ response: IncomingMessage; acknowledge(body?: Body): void }> {
    for (let tries = 0; ; tries++) {
      if (this.closed) throw new Refused(487);
      let confirmed: ReturnType<Leg['confirm']> | undefined;
      const outcome = await new Promise<Outcome>((resolve) => {
        const limit = setTimeout(() => resolve({ type: 'timeout' }), TRANSACTION_TIMEOUT_MS);
        const headers = [...this.headers(), ...this.timer.requestHeaders(), ...extra];
        const final = (result: Outcome, request: OutgoingRequest): void => {
          clearTimeout(limit);
          confirmed?.repeat();
          if (succeeded(result)) confirmed ??= this.confirm(result, request);
          resolve(result);
        };
        this.dialog.send('INVITE', { headers, body }, { final });
      });
      if (succeeded(outcome) && confirmed) return { response: outcome.response, ...confirmed };
      const status = statusOf(outcome);
      if (status === 408 || status === 481) this.lose();
      if (outcome.type === 'response' && this.timer.lengthen(outcome.response)) continue;
      if (!persist || ![491, 500].includes(status) || tries >= GLARE_RETRIES) throw new Refused(status);
      await new Promise((resolve) => setTimeout(resolve, GLARE_WAIT_MS));
    }
  }

  private async refresh(): Promise<void> {
    const headers = [...this.headers(), ...this.timer.requestHeaders()];
    const outcome = await this.dialog.request('UPDATE', { headers });
    if (succeeded(outcome) && !this.closed) this.timer.accepted(outcome.response);
    else this.emit('stale');
  }

  private receive(request: IncomingRequest): boolean {
    const { method } = request;
    if (method === 'ACK') {
      if (!this.unacknowledged) this.emit('other', request);
      else if (request.cseq === this.unacknowledged.cseq) this.unacknowledged.settle(request);
    } else if (method === 'BYE') {
      request.reply(200);
      const listeners = this.listeners('ended');
      this.close();
      for (const listener of listeners) listener(request.headers('reason').map((value) => ['Reason', value]));
    } else if (method === 'INVITE' || method === 'UPDATE') {
      // A later request shows that our last 2xx arrived, even if its ACK was lost.
      this.unacknowledged?.settle();
      this.heard(request);
      if (method === 'UPDATE' && request.sdp === undefined) void this.accept(request);
      else this.emit('offer', request);
    } else if (['REFER', 'NOTIFY', 'MESSAGE'].includes(method)) this.emit('other', request);
    else return false;
    return true;
  }

  /** RFC 3264 §8: the device goes on seeing the origin that it knows, whoever wrote the description. */
  private write(given: SdpDocument): Body | undefined {
    const description = {
      ...given,
      media: given.media.map((each) => (isLive(each) ? each : rejected(each))),
    };
    let origin = this.lastSent?.origin ?? description.origin;
    if (writeDocument({ ...description, origin }) !== this.lastSent?.text) {
      origin = { ...origin, sessionVersion: Number(origin.sessionVersion) + 1 };
    }
    this.lastSent = { origin, text: writeDocument({ ...description, origin }) };
    return sdpBody(this.lastSent.text);
  }
}
