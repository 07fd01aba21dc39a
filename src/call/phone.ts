import { EventEmitter } from 'eventemitter3';
import { partyOf } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { type Header, writeNameAddress } from '../sip/header';
import { anonymousIdentity } from '../sip/identity';
import { refer, type Referral } from '../sip/refer';
import { replacesValue, targetDialog } from '../sip/replaces';
import type { Call } from './call';
import { referFailureOf } from './end-cause';
import { Lines, type LinesEvents, type LinesOptions, type PhoneNews } from './lines';
import type { meet, Meeting } from './meeting';
import { type PendingReferral, Reception, type ReceptionOptions } from './reception';
import { type Display, Sharing } from './sharing';
import type { Wishes } from './state';

export type { Display, PendingReferral, PhoneNews };

export interface PhoneOptions extends LinesOptions, ReceptionOptions {
  conferenceFactory?: string;
}

/** What a person can do with a site's calls. */
export class Phone extends EventEmitter<LinesEvents> {
  /** Whether calls are being moved into a conference. */
  adding = false;
  private readonly lines: Lines;
  private readonly reception: Reception;
  private readonly sharings = new WeakMap<Call, Sharing>();

  constructor(
    private readonly agent: UserAgent,
    private readonly options: PhoneOptions,
  ) {
    super();
    this.lines = new Lines(agent, options);
    this.lines.on('change', () => this.emit('change')).on('news', (news) => this.emit('news', news));
    this.lines
      .on('call', (call) => this.emit('call', call))
      .on('chat', (...said) => this.emit('chat', ...said));
    this.reception = new Reception(agent, this.lines, options);
  }

  /** The call on the screens. Another takes its place when it is moved, replaced or ended. */
  get call(): Call | null {
    return this.lines.slots.shown;
  }

  get held(): Call | null {
    return this.lines.slots.held;
  }

  get waiting(): Call | null {
    return this.lines.slots.waiting;
  }

  get meeting(): Meeting | null {
    return this.lines.meetingOf(this.call);
  }

  get referral(): PendingReferral | null {
    return this.reception.referral;
  }

  /** The other device that the shown call's video is with. */
  get display(): Display | null {
    return (this.call && this.sharings.get(this.call)?.display) ?? null;
  }

  learnMeetings(start: typeof meet): void {
    this.lines.learnMeetings(start);
  }

  /** A call that is under way goes on hold. With two calls already, nothing is dialled. */
  dial(uri: string, { anonymous = false } = {}): Call | null {
    const { agent } = this;
    if (this.held ?? this.waiting) return null;
    const call = this.lines.place(anonymous ? agent.as(anonymousIdentity(agent.uri)) : agent, uri);
    this.bringForward(call);
    return call;
  }

  /** Holds the shown call, and answers the waiting one. */
  answerWaiting(): void {
    const { waiting } = this;
    if (!waiting) return;
    this.bringForward(waiting);
    waiting.answer();
  }

  swap(): void {
    if (this.held && this.call?.state.phase.type === 'connected') this.bringForward(this.held);
  }

  /** For every call. A hold is one call's own, and is wished on that call. */
  wish(wishes: Partial<Omit<Wishes, 'hold'>>): void {
    for (const call of this.lines.calls) call.wish(wishes);
  }

  /** Invites someone. A two-party call first moves into a new conference (TS 183 005 §4.5.2.1.2). */
  async addSomeone(uri: string): Promise<void> {
    const meeting = this.meeting ?? (this.call && (await this.moveToNewConference(this.call)));
    await meeting?.invite(uri);
  }

  /** Joins the shown and the held call in a conference: the one of them that is a conference, or a new one. */
  async merge(): Promise<void> {
    if (this.call?.state.phase.type !== 'connected' || !this.held) return;
    if (!this.meeting && this.lines.meetingOf(this.held)) this.swap();
    const { call, held } = this;
    const meeting = this.meeting ?? (await this.moveToNewConference(call));
    if (meeting && (await this.moveInto(meeting, held))) held.hangUp({ type: 'replaced' });
  }

  /** Hands the shown call on to a third party, without asking them first (RFC 5589 §6). */
  async transfer(uri: string): Promise<void> {
    if (this.call) await this.handOn(this.call, { uri, name: '', method: 'INVITE' });
  }

  /** Connects the held call's party with the shown call's, and leaves both (RFC 5589 §7). */
  async transferHeld(): Promise<void> {
    const { call, held } = this;
    const dialog = call?.session.dialog;
    if (!call || !held || !dialog) return;
    const { remoteTarget: uri, remote } = call.session;
    if (
      await this.handOn(held, {
        uri,
        name: remote.name,
        method: 'INVITE',
        replaces: replacesValue(dialog.id),
      })
    ) {
      call.hangUp({ type: 'replaced' });
    }
  }

  /** Asks a display to take over the shown call's video. The sound stays here. */
  async sendVideoTo(uri: string): Promise<void> {
    await this.sharing()?.send(uri);
  }

  /** Ends the display's video, and leaves a call with sound only. */
  async releaseVideo(): Promise<void> {
    await this.sharing()?.release();
  }

  /** Brings the video back here, or stops asking the display. */
  async takeVideoBack(): Promise<void> {
    await this.sharing()?.takeBack();
  }

  close(): void {
    this.reception.close();
    for (const call of this.lines.calls) call.hangUp();
  }

  private sharing(): Sharing | undefined {
    const { call } = this;
    if (!call) return undefined;
    if (!this.sharings.has(call)) {
      const sharing = new Sharing(call, this.agent.domain);
      sharing.on('change', () => this.emit('change')).on('news', (news) => this.emit('news', news));
      this.sharings.set(call, sharing);
    }
    return this.sharings.get(call);
  }

  private bringForward(call: Call): void {
    const { call: before } = this;
    before?.wish({ hold: true });
    call.wish({ hold: false });
    this.lines.arrange({ shown: call, held: before, waiting: null });
  }

  private async moveToNewConference(first: Call): Promise<Meeting | null> {
    const { lines } = this;
    const { conferenceFactory } = this.options;
    if (this.adding || first.state.phase.type !== 'connected') return null;
    if (!conferenceFactory) this.emit('news', { type: 'add-failed', reason: 'failed' });
    if (!conferenceFactory) return null;

    this.adding = true;
    const conference = lines.place(first.session.host, conferenceFactory);
    conference.wish({ hold: first.wantsHold });
    lines.expect(first, conference);
    this.emit('change');
    await conference.settled();
    const meeting = lines.meetingOf(conference);
    const moved = (await this.moveInto(meeting, first)) || this.call === conference;
    this.adding = false;
    if (moved) lines.succeed(first, conference);
    else conference.hangUp();
    this.emit('change');
    return moved ? meeting : null;
  }

  /** Has the focus take over a call's other party, who is not rung again. */
  private async moveInto(meeting: Meeting | null, call: Call): Promise<boolean> {
    const { dialog, remoteTarget } = call.session;
    const reason = referFailureOf(
      meeting && dialog ? await meeting.invite(remoteTarget, replacesValue(dialog.id)) : 500,
    );
    if (reason && this.lines.calls.has(call)) this.emit('news', { type: 'add-failed', reason });
    return !reason;
  }

  private async handOn(call: Call, referral: Referral): Promise<boolean> {
    const { host, dialog } = call.session;
    if (!dialog || call.state.phase.type !== 'connected') return false;
    const by: Header = ['Referred-By', writeNameAddress(host.uri)];
    // RFC 7647 §4: a peer with a GRUU is asked outside the dialog. Not all of them can follow that.
    const outside = /;gr\b/.test(dialog.remoteTarget)
      ? await refer(host, dialog.remoteTarget, referral, [by, targetDialog(dialog.id)])
      : undefined;
    const { status } = outside?.accepted ? outside : await refer(host, dialog, referral, [by]);
    const reason = referFailureOf(status);
    this.emit(
      'news',
      reason ? { type: 'transfer-failed', reason } : { type: 'transferred', to: partyOf(referral) },
    );
    if (!reason) call.hangUp({ type: 'replaced' });
    return !reason;
  }
}
