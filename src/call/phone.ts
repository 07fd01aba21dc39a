import { EventEmitter } from 'eventemitter3';
import { type Party, partyOf } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { type Dialog, dialogKey } from '../sip/dialog';
import { type Header, writeNameAddress } from '../sip/header';
import type { Host } from '../sip/host';
import { anonymousIdentity, senderOf } from '../sip/identity';
import type { IncomingSession } from '../sip/incoming-session';
import type { IncomingRequest } from '../sip/message';
import { acceptRefer, readReferral, type Referral, referredHeaders } from '../sip/refer';
import { checkReplaces, replacesValue, targetedDialog } from '../sip/replaces';

import { Call } from './call';
import { referFailureOf } from './end-cause';
import { type ConnectFloor, floorAddress } from './floor-link';
import { Meeting } from './meeting';
import type { MeetingNews, ReferFailure } from './meeting-state';
import type { CallSetup, EndCause, Problem, Wishes } from './state';

export interface PhoneOptions {
  /** Called once for each call, which gets a media peer of its own. */
  setup(): CallSetup;
  conferenceFactory?: string;
  /** False answers a new call with 486. */
  available?(): boolean;
  /** Where floor control servers may be, beside the SIP server's own origin. */
  floorOrigins?: readonly string[];
  connectFloor?: ConnectFloor;
}

export type PhoneNews =
  | MeetingNews
  | { type: 'ended'; cause: EndCause; who: Party }
  | { type: 'problem'; problem: Problem }
  | { type: 'add-failed'; reason: ReferFailure }
  /** Someone else has moved the call. */
  | { type: 'moved'; to: Party };

/** Someone asks us to call a third party, such as a conference. */
export interface PendingReferral {
  from: Party;
  target: Party;
  accept(): void;
  decline(): void;
}

const REFERRAL_MS = 60_000;
/** RFC 3891 §3: an INVITE that would replace one of the last calls is declined, and does not ring. */
const REMEMBERED_CALLS = 4;

/** The calls of one site: the one that it shows, and those on their way to take its place. */
export class Phone extends EventEmitter<{ change: []; news: [news: PhoneNews] }> {
  call: Call | null = null;
  adding = false;
  referral: PendingReferral | null = null;
  private readonly calls = new Set<Call>();
  private readonly meetings = new Map<Call, Meeting>();
  /** Calls that are about to take the place of the shown one. */
  private readonly successors = new Set<Call>();
  private past: Pick<Call, 'session'>[] = [];

  constructor(
    private readonly agent: UserAgent,
    private readonly options: PhoneOptions,
  ) {
    super();
    agent.on('invite', this.invited, this).on('refer', this.referred, this);
  }

  get meeting(): Meeting | null {
    return (this.call && this.meetings.get(this.call)) ?? null;
  }

  dial(uri: string, { anonymous = false } = {}): Call {
    const call = this.place(anonymous ? this.agent.as(anonymousIdentity(this.agent.uri)) : this.agent, uri);
    this.show(call);
    return call;
  }

  wish(wishes: Partial<Wishes>): void {
    for (const call of this.calls) call.wish(wishes);
  }

  /** Invites someone. A two-party call first moves into a new conference (TS 183 005 §4.5.2.1.2). */
  async addSomeone(uri: string): Promise<void> {
    const { call: first, meeting, options } = this;
    if (meeting) return void (await meeting.invite(uri));
    const dialog = first?.session.dialog;
    if (!first || !dialog || this.adding) return;
    if (!options.conferenceFactory) return void this.emit('news', { type: 'add-failed', reason: 'failed' });

    this.adding = true;
    this.emit('change');
    const conference = this.place(first.session.host, options.conferenceFactory);
    this.successors.add(conference);
    const joined = await conference.settled();
    const created = this.meetings.get(conference);
    const status = await (created?.invite(first.session.remoteTarget, replacesValue(dialog.id)) ?? 500);
    const reason = joined ? referFailureOf(status) : 'failed';
    this.adding = false;
    if (reason && this.call !== conference) {
      conference.hangUp();
      if (this.call) this.emit('news', { type: 'add-failed', reason });
    } else {
      this.succeed(first, conference);
      void created?.invite(uri);
    }
    this.emit('change');
  }

  close(): void {
    this.agent.off('invite', this.invited, this).off('refer', this.referred, this);
    this.referral?.decline();
    for (const call of this.calls) call.hangUp();
  }

  private place(host: Host, uri: string, headers: readonly Header[] = []): Call {
    return this.adopt(Call.dial(host, uri, this.options.setup(), headers));
  }

  private adopt(call: Call): Call {
    this.calls.add(call);
    call.on('state', () => this.changed(call));
    call.on('problem', (problem) => call === this.call && this.emit('news', { type: 'problem', problem }));
    return call;
  }

  private show(call: Call): void {
    this.call = call;
    this.successors.delete(call);
    this.changed(call);
  }

  private succeed(old: Call, next: Call): void {
    if (this.calls.has(next)) this.show(next);
    old.hangUp({ type: 'replaced' });
  }

  private changed(call: Call): void {
    const { phase, focus } = call.state;
    if (phase.type === 'ended') return this.ended(call, phase.cause);
    if (phase.type === 'connected' && focus && !this.meetings.has(call)) {
      const meeting = new Meeting(call, focus, this.agent.uri, (uri) => this.connectFloor(uri));
      meeting.on('change', () => this.emit('change'));
      meeting.on('news', (news) => call === this.call && this.emit('news', news));
      this.meetings.set(call, meeting);
    }
    if (call === this.call) this.emit('change');
  }

  private ended(call: Call, cause: EndCause): void {
    if (!this.calls.delete(call)) return;
    this.meetings.delete(call);
    this.successors.delete(call);
    this.past = [{ session: call.session }, ...this.past].slice(0, REMEMBERED_CALLS);
    if (call !== this.call) return;

    // The other side hangs up on a call that it has handed on, perhaps before the new one is answered.
    const [successor] = this.successors;
    if (successor && !('by' in cause && cause.by === 'local')) return this.show(successor);
    this.call = null;
    for (const other of this.successors) other.hangUp();
    this.emit('change');
    if (cause.type !== 'replaced') this.emit('news', { type: 'ended', cause, who: call.state.remote });
  }

  private connectFloor(uri: string): ReturnType<ConnectFloor> {
    const { connectFloor = (address) => new WebSocket(address, 'bfcp'), floorOrigins } = this.options;
    return connectFloor(floorAddress(uri, this.agent.webSocket, floorOrigins));
  }

  private get isFree(): boolean {
    return !this.call && !this.referral && (this.options.available?.() ?? true);
  }

  private invited(session: IncomingSession): void {
    const replacement = checkReplaces(session.request, [...this.calls, ...this.past]);
    if (replacement.type === 'refused') return session.reject(replacement.status);
    if (replacement.type === 'none') {
      return this.isFree
        ? this.show(this.adopt(Call.incoming(session, this.options.setup())))
        : session.reject(486);
    }
    const old = [...this.calls].find((call) => call.session === replacement.target.session);
    if (!old) return session.reject(481);
    // An anonymous caller stays so when the call is moved.
    session.host = old.session.host;
    const call = Call.incoming(session, this.options.setup(), { alert: false });
    if (call.state.phase.type === 'ended') return;
    this.takeOver(old, this.adopt(call));
    call.answer();
  }

  private takeOver(old: Call, next: Call): void {
    this.successors.add(next);
    void next.settled().then((connected) => {
      if (!connected) return;
      this.succeed(old, next);
      this.emit('news', { type: 'moved', to: next.state.remote });
    });
  }

  private referred(request: IncomingRequest, dialog?: Dialog): void {
    const referral = readReferral(request);
    if (!referral) return void request.reply(400, { reason: 'Bad Refer-To' });
    if (referral.method !== 'INVITE') return void request.reply(403);
    const target = targetedDialog(request);
    const from = senderOf(request);
    const referredBy = request.header('referred-by') ?? writeNameAddress(from.uri);
    const { call } = this;

    // Only the other party of the call may hand it on without asking.
    if (target && call?.state.phase.type === 'connected' && call.session.hasDialog(dialogKey(target))) {
      if (this.successors.size > 0) return void request.reply(491);
      const { host } = call.session;
      return this.takeOver(call, this.follow(host, referral, referredBy, acceptRefer(host, request, dialog)));
    }
    if (dialog) return void request.reply(403);
    if (!this.isFree) return void request.reply(486);
    this.prompt(from, referral, referredBy, acceptRefer(this.agent, request));
  }

  private prompt(
    from: Party,
    referral: Referral,
    referredBy: string,
    report: (status: number) => void,
  ): void {
    const decide = (status: number | null): void => {
      if (this.referral !== pending) return;
      clearTimeout(timer);
      this.referral = null;
      if (status === null && !this.call) this.show(this.follow(this.agent, referral, referredBy, report));
      else report(status ?? 486);
      this.emit('change');
    };
    const timer = setTimeout(() => decide(408), REFERRAL_MS);
    const pending = {
      from,
      target: partyOf(referral),
      accept: () => decide(null),
      decline: () => decide(603),
    };
    this.referral = pending;
    this.emit('change');
  }

  private follow(host: Host, referral: Referral, referredBy: string, report: (status: number) => void): Call {
    const call = this.place(host, referral.uri, referredHeaders(referral, referredBy));
    call.reportProgress(report);
    return call;
  }
}
