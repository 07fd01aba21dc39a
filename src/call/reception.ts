import { addressOfRecord, type Party, partyOf } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { type Dialog, dialogKey } from '../sip/dialog';
import { readNameAddress, writeNameAddress } from '../sip/header';
import type { Host } from '../sip/host';
import { senderOf } from '../sip/identity';
import type { IncomingSession } from '../sip/incoming-session';
import { takeText } from '../sip/instant-message';
import type { IncomingRequest } from '../sip/message';
import { acceptRefer, readReferral, type Referral, referredHeaders } from '../sip/refer';
import { checkReplaces, targetedDialog } from '../sip/replaces';
import { readSharing } from '../sip/shared-video';
import type { Call } from './call';
import type { Lines } from './lines';
import { partnerOf } from './state';

export interface ReceptionOptions {
  /** False answers a new call with 486. */
  available?(): boolean;
  /** Whether a second call may ring during a first. It may by default. */
  callWaiting?(): boolean;
}

/** Someone asks us to call a third party, such as a conference. */
export interface PendingReferral {
  from: Party;
  target: Party;
  accept(): void;
  decline(): void;
}

const REFERRAL_MS = 60_000;

/** Decides what becomes of the INVITEs, REFERs and MESSAGEs that reach a site. */
export class Reception {
  referral: PendingReferral | null = null;

  constructor(
    private readonly agent: UserAgent,
    private readonly lines: Lines,
    private readonly options: ReceptionOptions,
  ) {
    agent.on('invite', this.invited, this).on('refer', this.referred, this).on('text', this.written, this);
  }

  close(): void {
    this.agent
      .off('invite', this.invited, this)
      .off('refer', this.referred, this)
      .off('text', this.written, this);
    this.referral?.decline();
  }

  /** Where a new call would ring. */
  private freeSlot(): 'shown' | 'waiting' | null {
    const { shown, held, waiting } = this.lines.slots;
    const { available, callWaiting } = this.options;
    if (!shown) return !this.referral && (available?.() ?? true) ? 'shown' : null;
    return shown.state.phase.type === 'connected' && !held && !waiting && (callWaiting?.() ?? true)
      ? 'waiting'
      : null;
  }

  private invited(session: IncomingSession): void {
    const { lines } = this;
    const { callId } = readSharing(session.request);
    if (callId && [...lines.calls].some((call) => call.session.dialog?.id.callId === callId))
      return session.reject(486);
    const replacement = checkReplaces(session.request, [...lines.calls, ...lines.past]);
    if (replacement.type === 'refused') return session.reject(replacement.status);
    if (replacement.type === 'none') {
      if (!this.freeSlot()) return session.reject(486);
      const call = lines.receive(session, true);
      return call.whenReady(() => {
        const slot = this.freeSlot();
        if (slot) lines.arrange({ [slot]: call });
        else session.reject(486);
      });
    }
    const old = [...lines.calls].find((call) => call.session === replacement.target.session);
    if (!old) return session.reject(481);
    // An anonymous caller stays so when the call is moved.
    session.host = old.session.host;
    const call = lines.receive(session, false);
    if (call.state.phase.type === 'ended') return;
    lines.takeOver(old, call);
    call.answer();
  }

  /** Chat belongs to a call. Only a focus may speak in another's name. */
  private written(request: IncomingRequest, dialog?: Dialog): void {
    const sender = addressOfRecord(senderOf(request).uri);
    const call = [...this.lines.calls].find(({ session, state }) =>
      dialog ? session.dialog === dialog : partnerOf(state) === sender && !sender.endsWith('.invalid'),
    );
    if (call?.session.state !== 'established') return void request.reply(480, { reason: 'Not In A Call' });
    const named = call.state.focus ? request.header('referred-by') : undefined;
    const text = takeText(request);
    if (text)
      this.lines.emit('chat', call, named ? partyOf(readNameAddress(named)) : call.state.remote, text);
  }

  private referred(request: IncomingRequest, dialog?: Dialog): void {
    const referral = readReferral(request);
    if (!referral) return void request.reply(400, { reason: 'Bad Refer-To' });
    if (referral.method !== 'INVITE') return void request.reply(403);
    const target = targetedDialog(request);
    const from = senderOf(request);
    const referredBy = request.header('referred-by') ?? writeNameAddress(from.uri);

    // Only the other party of a call may hand it on without asking.
    const call = [...this.lines.calls].find(
      ({ session }) => target && session.state === 'established' && session.hasDialog(dialogKey(target)),
    );
    if (call && this.lines.hasSuccessor(call)) request.reply(491);
    else if (call) {
      const { host } = call.session;
      this.lines.takeOver(call, this.follow(host, referral, referredBy, acceptRefer(host, request, dialog)));
    } else if (dialog) request.reply(403);
    else if (this.freeSlot() !== 'shown') request.reply(486);
    else this.prompt(from, referral, referredBy, acceptRefer(this.agent, request));
  }

  private prompt(
    from: Party,
    referral: Referral,
    referredBy: string,
    report: (status: number) => void,
  ): void {
    const { lines } = this;
    const decide = (status: number | null): void => {
      if (this.referral !== pending) return;
      clearTimeout(timer);
      this.referral = null;
      const follows = status === null && !lines.slots.shown;
      if (!follows) report(status ?? 486);
      lines.arrange(follows ? { shown: this.follow(this.agent, referral, referredBy, report) } : {});
    };
    const timer = setTimeout(() => decide(408), REFERRAL_MS);
    const pending = {
      from,
      target: partyOf(referral),
      accept: () => decide(null),
      decline: () => decide(603),
    };
    this.referral = pending;
    lines.emit('change');
  }

  private follow(host: Host, referral: Referral, referredBy: string, report: (status: number) => void): Call {
    const call = this.lines.place(host, referral.uri, referredHeaders(referral, referredBy));
    call.reportProgress(report);
    return call;
  }
}
