import { EventEmitter } from 'eventemitter3';
import type { Logger } from 'pino';
import type { SdpDocument } from '../../src/sdp/document';
import { addressOfRecord, type Party } from '../../src/sip/address';
import type { UserAgent } from '../../src/sip/agent';
import { RENDERING_FEATURE } from '../../src/sip/capabilities';
import { messageOf } from '../../src/sip/describer';
import { Dialog } from '../../src/sip/dialog';
import { warning } from '../../src/sip/exchanges';
import { type Header, writeNameAddress } from '../../src/sip/header';
import type { Host } from '../../src/sip/host';
import { assertedParty } from '../../src/sip/identity';
import type { IncomingRequest } from '../../src/sip/message';
import { acceptRefer, readReferral } from '../../src/sip/refer';
import { replacesValue } from '../../src/sip/replaces';
import { DISPLAY_LEFT, readSharing, videoOfCall } from '../../src/sip/shared-video';
import { type Answered, type Invitation, inviteDisplay, watch } from './controllee';
import { holds, videoOf } from './descriptions';
import { descriptionOf, Leg, Refused } from './leg';
import { Relay } from './relay';
import { type Courier, type Showing, ThirdParty } from './third-party';

/** Who has sent the video away, and the face that the display is shown of them. */
interface Control {
  party: Party;
  host: Host;
  flows: ThirdParty;
}

type State =
  | { type: 'idle' | 'ended' }
  | { type: 'asking'; control: Control; invitation: Invitation }
  | { type: 'showing'; control: Control; showing: Showing; unwatch(): void };

const RING_MS = 60_000;
/** A display does not ring for an INVITE with Replaces. */
const REPLACE_MS = 5000;
const HOLDING = `;${RENDERING_FEATURE}="no"`;

const statusFor = (error: unknown): number => (error instanceof Refused ? error.status : 488);

/** A dialog that the SCC AS has stepped into, as a back-to-back user agent, until the call ends. */
export class AnchoredCall extends EventEmitter<{ ended: [] }> {
  private state: State = { type: 'idle' };
  private readonly legs: [Leg, Leg];
  /** The ends whose last offer held the call. */
  private readonly holding = new Set<Leg>();
  private readonly relay = new Relay();
  private queue: Promise<unknown> = Promise.resolve();
  private queued = 0;

  constructor(
    private readonly agent: UserAgent,
    refer: IncomingRequest,
    private readonly logger: Logger,
  ) {
    super();
    const dialog = Dialog.ofRequest(agent, refer, refer.toTag, readSharing(refer).cseq);
    const near: Leg = new Leg(dialog, refer.header('contact') ?? '', () => far.contact);
    const far: Leg = new Leg(dialog.mirrored(refer.uri), writeNameAddress(refer.uri), () => near.contact);
    this.legs = [near, far];
    for (const leg of this.legs) {
      leg.on('offer', (request) => this.offered(request, () => this.pass(leg, request)));
      leg.on('other', (request) => this.received(leg, request));
      leg.on('stale', () => this.refresh(leg));
      leg.on('ended', (reasons) => this.end(reasons));
    }
    this.received(near, refer);
  }

  /** The two ends keep their call, and only the display is hung up on. */
  close(): void {
    for (const leg of this.legs) leg.close();
    this.end([]);
  }

  private otherThan(leg: Leg): Leg {
    return this.legs[leg === this.legs[0] ? 1 : 0];
  }

  private received(leg: Leg, request: IncomingRequest): void {
    const { word } = readSharing(request);
    if (request.method !== 'REFER' || !word) return this.relay.pass(request, leg, this.otherThan(leg));
    const { state } = this;
    const party = assertedParty(request);
    const control = 'control' in state ? state.control : undefined;
    const isController =
      control?.flows.controller === leg &&
      addressOfRecord(party?.uri ?? '') === addressOfRecord(control.party.uri);
    if (!party || (control && !isController)) return refuse(request, 403, 'only the controller may do this');

    const uri = readReferral(request)?.uri;
    const accept = (): ((status: number) => void) => acceptRefer(this.faceFor(leg), request, leg.dialog);
    if (word === 'send' && uri) {
      if (control) refuse(request, 486, 'the call already has a display');
      else void this.send(this.controlBy(leg, party), uri, accept());
    } else if (word === 'release' || word === 'take-back') {
      this.run(() => this.withdraw(word)).then(
        () => accept()(200),
        (error: unknown) => refuse(request, 500, messageOf(error)),
      );
    } else refuse(request, 400, 'the order is not understood');
  }

  private faceFor(leg: Leg): Host {
    return this.agent.as({ uri: this.agent.uri, name: '', contact: leg.shownContact(), headers: [] });
  }

  private controlBy(leg: Leg, party: Party): Control {
    const { agent } = this;
    const identity = writeNameAddress(party.uri, party.name);
    const headers: Header[] = [
      ['P-Asserted-Identity', identity],
      ['Referred-By', identity],
    ];
    const host = Object.defineProperty(agent.as({ ...party, headers }), 'contact', {
      get: () => `<${agent.uri}>${this.holding.size > 0 ? HOLDING : ''}`,
    });
    const far = this.otherThan(leg);
    return { party, host, flows: new ThirdParty(leg, far, () => this.holding.has(far)) };
  }

  private async send(control: Control, uri: string, report: (status: number) => void): Promise<void> {
    const invitation = inviteDisplay(
      control.host,
      uri,
      [videoOfCall(this.legs[0].dialog.id.callId)],
      RING_MS,
    );
    const asking: State = { type: 'asking', control, invitation };
    this.state = asking;
    try {
      const answered = await invitation.answered;
      await this.run(() => this.connect(control, answered, asking));
      report(200);
    } catch (error) {
      if (this.state === asking) this.state = { type: 'idle' };
      report(statusFor(error));
    }
  }

  /** Puts a display that has answered on show, unless the state has moved on from `expected`. */
  private async connect(control: Control, answered: Answered, expected: State): Promise<void> {
    const { leg } = answered;
    let left = false;
    leg.on('ended', () => (left = true));
    try {
      if (this.state !== expected) throw new Refused(487);
      const showing = await control.flows.connect(answered);
      if (this.state.type === 'ended') throw new Refused(487);
      this.leave({ type: 'showing', control, showing, unwatch: watch(leg) });
    } catch (error) {
      answered.answer();
      leg.hangUp();
      throw error;
    }
    leg.on('offer', (request) => this.offered(request, () => this.displayOffers(leg, request)));
    leg.on(
      'other',
      (request) => request.method === 'ACK' || refuse(request, 403, 'only the controller may do this'),
    );
    leg.on('ended', () => this.later(() => this.displayLeft(leg)));
    if (left) await this.displayLeft(leg);
  }

  private async withdraw(order: 'release' | 'take-back'): Promise<void> {
    const { state } = this;
    if (state.type === 'showing') {
      const { flows } = state.control;
      await (order === 'release' ? flows.release(state.showing) : flows.reunite());
    }
    this.leave({ type: 'idle' });
  }

  private async displayLeft(leg: Leg): Promise<void> {
    const { state } = this;
    if (state.type !== 'showing' || state.showing.leg !== leg) return;
    this.leave({ type: 'idle' });
    await state.control.flows.reunite([DISPLAY_LEFT]);
  }

  /** A display's DTLS association cannot outlive the far end's half of it, so the display gets a new call. */
  private async reconnect(state: Extract<State, { type: 'showing' }>): Promise<void> {
    const { control, showing } = state;
    const { id, remoteTarget } = showing.leg.dialog;
    const replaces: Header[] = [
      ['Replaces', replacesValue(id)],
      ['Require', 'replaces'],
    ];
    try {
      const answered = await inviteDisplay(control.host, remoteTarget, replaces, REPLACE_MS).answered;
      await this.connect(control, answered, state);
    } catch {
      await this.displayLeft(showing.leg);
    }
  }

  /** RFC 3725 §7: an offer that meets an exchange on any leg is glare. */
  private offered(request: IncomingRequest, serve: () => Promise<void>): void {
    if (this.queued > 0) request.reply(491);
    else this.later(serve);
  }

  /** Takes one end's INVITE or UPDATE to the other. */
  private async pass(leg: Leg, request: IncomingRequest): Promise<void> {
    const other = this.otherThan(leg);
    let replied = false;
    const accept = (description: SdpDocument): ReturnType<Leg['accept']> => {
      replied = true;
      return leg.accept(request, description);
    };
    try {
      if (request.sdp !== undefined) {
        const courier: Courier = (offer) => other.offer(offer, false);
        return await this.exchange(leg, descriptionOf(request), courier, accept);
      }
      const { offer, answer } = await other.solicit();
      const courier: Courier = async (sent) => descriptionOf((await accept(sent)) ?? request);
      await this.exchange(other, offer, courier, answer).finally(() => answer());
    } catch (error) {
      if (replied) throw error;
      refuse(request, statusFor(error), messageOf(error));
    }
  }

  private async exchange(
    author: Leg,
    offer: SdpDocument,
    courier: Courier,
    reply: (answer: SdpDocument) => unknown,
  ): Promise<void> {
    const { state } = this;
    const conclude = (answer: SdpDocument): void => {
      this.holding[holds(offer) ? 'add' : 'delete'](author);
      reply(answer);
    };
    if (state.type !== 'showing') return conclude(await courier(offer));
    const { showing, control } = state;
    if (author === control.flows.controller) {
      const { answer, video } = await control.flows.controllerOffers(offer, showing, courier);
      conclude(answer);
      // A display that cannot be held must not go on filming.
      await control.flows.follow(showing, video).catch(() => this.displayLeft(showing.leg));
    } else {
      const { answer, parted } = await control.flows.farOffers(offer, showing, courier);
      conclude(answer);
      if (parted) await (videoOf(answer) ? this.reconnect(state) : this.displayLeft(showing.leg));
    }
  }

  private async displayOffers(leg: Leg, request: IncomingRequest): Promise<void> {
    const { state } = this;
    try {
      if (state.type !== 'showing' || state.showing.leg !== leg) throw new Refused(481);
      const answer = (description?: SdpDocument): void => void leg.accept(request, description);
      Object.assign(
        state.showing,
        await state.control.flows.connect({ leg, offer: descriptionOf(request), answer }),
      );
    } catch (error) {
      refuse(request, error instanceof Refused && error.status === 491 ? 491 : 488, messageOf(error));
    }
  }

  /** Refreshes both sessions by re-INVITE. */
  private refresh(leg: Leg): void {
    this.later(async () => {
      const { offer, answer } = await this.otherThan(leg).solicit();
      await this.exchange(this.otherThan(leg), offer, (sent) => leg.offer(sent), answer).finally(() =>
        answer(),
      );
    });
  }

  private run(task: () => Promise<void>): Promise<void> {
    this.queued++;
    const done = this.queue.then(task).finally(() => this.queued--);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private later(task: () => Promise<void>): void {
    this.run(task).catch((error: unknown) => this.logger.warn({ cause: messageOf(error) }, 'shared call'));
  }

  /** Moves on, and lets go of the display that the old state had. */
  private leave(next: State): void {
    const { state } = this;
    if (state.type === 'ended') return;
    this.state = next;
    if (state.type === 'asking') state.invitation.cancel();
    if (state.type !== 'showing') return;
    state.unwatch();
    state.showing.leg.hangUp();
  }

  private end(reasons: readonly Header[]): void {
    for (const leg of this.legs) leg.hangUp(reasons);
    this.leave({ type: 'ended' });
    this.emit('ended');
  }
}

export function refuse(request: IncomingRequest, status: number, cause: string): void {
  request.reply(status, { headers: [warning(cause)] });
}
