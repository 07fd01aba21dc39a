import { EventEmitter } from 'eventemitter3';
import type { Party } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import type { Header } from '../sip/header';
import type { Host } from '../sip/host';
import type { IncomingSession } from '../sip/incoming-session';
import { replacesValue } from '../sip/replaces';
import type { Session } from '../sip/session';
import { Call } from './call';
import type { FloorOptions, meet, Meeting } from './meeting';
import type { MeetingNews, ReferFailure } from './meeting-state';
import type { SharingNews } from './sharing';
import { type CallSetup, type EndCause, partnerOf, type Problem } from './state';

export interface LinesOptions extends FloorOptions {
  /** Called once for each call, which gets a media peer of its own. */
  setup(): CallSetup;
  /** Without it a conference is a plain call. A page fetches it late, and passes it to `learnMeetings`. */
  meet?: typeof meet;
}

export type PhoneNews =
  | MeetingNews
  | SharingNews
  | { type: 'ended'; cause: EndCause; who: Party }
  | { type: 'problem'; problem: Problem }
  | { type: 'add-failed' | 'transfer-failed'; reason: ReferFailure }
  /** Someone else has moved the call, or we have handed it on. */
  | { type: 'moved' | 'transferred'; to: Party };

export interface Slots {
  /** The call on the screens. */
  shown: Call | null;
  /** A second call, which we hold. */
  held: Call | null;
  /** A second call that rings. */
  waiting: Call | null;
}

/** Asks a focus that has lost its conferences, by a restart say, to make this one again. */
export const RESUME_PARAMETER = ';resume';
/** RFC 3891 §3: an INVITE that would replace one of the last calls is declined, and does not ring. */
const REMEMBERED_CALLS = 4;

export interface LinesEvents {
  change: [];
  news: [news: PhoneNews];
  /** A new call, placed or received. */
  call: [call: Call];
  chat: [call: Call, author: Party, text: string];
}

/** The live calls of one site: which is where, and which is on its way to take another's place. */
export class Lines extends EventEmitter<LinesEvents> {
  slots: Slots = { shown: null, held: null, waiting: null };
  readonly calls = new Set<Call>();
  past: { session: Session }[] = [];
  private readonly meetings = new Map<Call, Meeting>();
  /** By the call whose place each is to take. */
  private readonly successors = new Map<Call, Call>();
  /** Conference calls whose dialog the focus no longer knows. */
  private readonly forgotten = new WeakSet<Call>();

  constructor(
    private readonly agent: UserAgent,
    private options: LinesOptions,
  ) {
    super();
  }

  learnMeetings(start: typeof meet): void {
    this.options = { ...this.options, meet: start };
    for (const call of this.calls) this.changed(call);
  }

  meetingOf(call: Call | null): Meeting | null {
    return (call && this.meetings.get(call)) ?? null;
  }

  hasSuccessor(call: Call): boolean {
    return this.successors.has(call);
  }

  place(host: Host, uri: string, headers: readonly Header[] = []): Call {
    return this.adopt(Call.dial(host, uri, this.options.setup(), headers));
  }

  receive(session: IncomingSession, alert: boolean): Call {
    return this.adopt(Call.incoming(session, this.options.setup(), { alert }));
  }

  arrange(slots: Partial<Slots>): void {
    this.slots = { ...this.slots, ...slots };
    this.emit('change');
    // A call that could not be used has ended before it has a place.
    for (const call of Object.values(slots)) if (call?.state.phase.type === 'ended') this.changed(call);
  }

  /** Notes that `next` is meant to take the place of `old`. */
  expect(old: Call, next: Call): void {
    this.successors.get(old)?.hangUp();
    this.successors.set(old, next);
  }

  /** Puts `next` in the place of `old` as soon as it connects. A hold, and a claim to the floor, carry over. */
  takeOver(old: Call, next: Call): void {
    this.expect(old, next);
    next.wish({ hold: old.wantsHold });
    void next.settled().then((connected) => {
      if (!connected) return;
      if (this.meetingOf(old)?.wantsFloor) this.meetingOf(next)?.requestFloor();
      if (this.calls.has(old)) next.wish({ hold: old.wantsHold });
      this.succeed(old, next);
      if (partnerOf(old.state) !== partnerOf(next.state))
        this.emit('news', { type: 'moved', to: next.state.remote });
    });
  }

  succeed(old: Call, next: Call): void {
    this.successors.delete(old);
    const slot = this.slotOf(old);
    if (slot && this.calls.has(next)) this.arrange({ [slot]: next });
    old.hangUp({ type: 'replaced' });
  }

  private slotOf(call: Call): keyof Slots | undefined {
    return (['shown', 'held', 'waiting'] as const).find((slot) => this.slots[slot] === call);
  }

  private adopt(call: Call): Call {
    if (call.state.phase.type === 'ended') return call;
    this.calls.add(call);
    call.on('state', () => this.changed(call));
    call.on('problem', (problem) => this.slotOf(call) && this.emit('news', { type: 'problem', problem }));
    call.on('beyond-repair', () => this.redial(call));
    this.emit('call', call);
    return call;
  }

  /** The last step of recovery. Replaces keeps the other side from ringing. */
  private redial(old: Call): void {
    if (this.successors.has(old) || !this.slotOf(old)) return;
    const { session, state } = old;
    const dialog = this.forgotten.has(old) ? undefined : session.dialog;
    const replaces: Header[] = dialog
      ? [
          ['Replaces', replacesValue(dialog.id)],
          ['Require', 'replaces'],
        ]
      : [];
    const target = state.focus ? state.focus.replace(/;.*/, '') + RESUME_PARAMETER : session.remoteTarget;
    const next = this.place(session.host, target, replaces);
    this.takeOver(old, next);
    next.on('state', ({ phase }) => {
      const status =
        phase.type === 'ended' && state.focus && 'status' in phase.cause ? phase.cause.status : 0;
      if (status === 481) this.forgotten.add(old);
      if (status === 403 || status === 404) old.hangUp({ type: 'ended-for-all' });
    });
  }

  private changed(call: Call): void {
    const { phase, focus } = call.state;
    if (phase.type === 'ended') return this.ended(call, phase.cause);
    if (phase.type === 'connected' && focus && this.options.meet && !this.meetings.has(call)) {
      const meeting = this.options.meet(call, focus, this.agent, this.options);
      meeting.on('change', () => this.emit('change'));
      meeting.on('news', (news) => call === this.slots.shown && this.emit('news', news));
      this.meetings.set(call, meeting);
    }
    if (this.slotOf(call)) this.emit('change');
  }

  private ended(call: Call, cause: EndCause): void {
    if (this.calls.delete(call))
      this.past = [{ session: call.session }, ...this.past].slice(0, REMEMBERED_CALLS);
    const successor = this.successors.get(call);
    this.meetings.delete(call);
    for (const [old, next] of this.successors) if (old === call || next === call) this.successors.delete(old);
    const slot = this.slotOf(call);
    if (!slot) return;

    // The other side hangs up on a call that it has handed on, perhaps before the new one is answered.
    const handedOn = cause.type === 'replaced' || (cause.type === 'hung-up' && cause.by === 'remote');
    if (successor && handedOn) return this.arrange({ [slot]: successor });
    successor?.hangUp();
    const left: Slots = { ...this.slots, [slot]: null };
    const { shown, held, waiting } = left;
    if (shown) this.arrange({ held, waiting });
    else this.arrange({ shown: held ?? waiting, held: null, waiting: held && waiting });
    if (cause.type !== 'replaced') this.emit('news', { type: 'ended', cause, who: call.state.remote });
  }
}
