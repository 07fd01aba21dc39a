import { EventEmitter } from 'eventemitter3';
import type { CaptureEncoding } from '../clue/model';
import { Translator } from '../sdp/translator';
import type { MediaKind } from '../sdp/types';
import { RENDERING_FEATURE } from '../sip/capabilities';
import { messageOf } from '../sip/describer';
import type { Header } from '../sip/header';
import type { Host } from '../sip/host';
import { IncomingSession } from '../sip/incoming-session';
import { OutgoingSession } from '../sip/outgoing-session';
import type { Registration } from '../sip/registration';
import type { Session } from '../sip/session';
import { BYE_REASONS, type ByeCause, causeOf, isTooLarge, statusOfCause } from './end-cause';
import type { MediaPeer } from './media-peer';
import { MediaSession } from './media-session';
import type { Line } from './plan';
import { Recovery } from './recovery';
import type { CallSetup, CallState, EndCause, Phase, Problem, Wishes } from './state';

interface CallEvents {
  state: [state: CallState];
  problem: [problem: Problem];
  /** Only a new call can mend this one. It is said again every few seconds, until the call ends. */
  'beyond-repair': [];
  /** Every CLUE message, as it is on the channel. */
  clue: [way: 'in' | 'out', text: string];
}

/** One call: a SIP session and the media that it describes. It owns its media peer, and closes it. */
export class Call extends EventEmitter<CallEvents> {
  state: CallState;
  readonly peer: MediaPeer;
  private readonly media: MediaSession;
  private readonly recovery = new Recovery();
  /** What waits for the caller's QoS preconditions (RFC 3312 §6); `null` when nothing has to. */
  private suspended: (() => void)[] | null = null;
  /** Why we hang up, where the session cannot know. */
  private ending?: EndCause;

  private constructor(
    readonly session: Session,
    setup: CallSetup,
    private phase: Phase,
  ) {
    super();
    this.media = new MediaSession(setup, {
      isCaller: session.isCaller,
      remoteFeature: (name) => session.remoteContact?.parameters.get(name),
    });
    this.peer = setup.peer;
    this.state = this.snapshot();
    session.features = () => (this.media.negotiator.describesHold ? `;${RENDERING_FEATURE}="no"` : '');

    this.media.on('change', () => {
      if (
        this.suspended &&
        this.media.negotiator.lines.length > 0 &&
        !this.media.negotiator.awaitsReservation
      )
        this.resume();
      this.publish();
    });
    this.media.on('dirty', () => session.renegotiate());
    this.media.on('refused', (status, changedHold) => {
      const type = changedHold ? 'hold-refused' : 'offer-refused';
      this.emit('problem', isTooLarge(status) ? { type: 'offer-too-large' } : { type, status });
    });
    this.media.clue.on('problem', (detail) => this.emit('problem', { type: 'clue', detail }));
    this.media.clue.on('message', (way, text) => this.emit('clue', way, text));
    this.watchForTrouble();

    session.on(
      'alerting',
      () => this.phase.type === 'calling' && this.enter({ type: 'calling', alerting: true }),
    );
    session.on(
      'queued',
      () => this.phase.type === 'calling' && this.enter({ type: 'calling', alerting: false, queued: true }),
    );
    session.on('refreshed', () => this.publish());
    session.on('established', () => {
      this.media.goLive();
      this.enter({ type: 'connected' });
      this.recovery.start(
        setup.passive ? 'passive' : session.isCaller || this.state.focus ? 'leading' : 'following',
      );
    });
    session.on('bad-description', (detail) => this.emit('problem', { type: 'bad-description', detail }));
    session.on('ended', (end) => {
      const cause = this.ending ?? causeOf(end);
      // A conference can be joined again, whatever became of the dialog.
      const rejoins =
        !this.ending &&
        cause.type === 'connection-lost' &&
        this.phase.type === 'connected' &&
        this.state.focus;
      if (rejoins) this.recovery.loseDialog();
      else this.finish(cause);
    });
  }

  static dial(host: Host, uri: string, setup: CallSetup, headers: readonly Header[] = []): Call {
    const session = new OutgoingSession(host, uri, headers);
    const call = new Call(session, setup, { type: 'calling', alerting: false });
    session.start(call.media.negotiator);
    return call;
  }

  /** Rings, unless it is to be answered at once. A call with an unusable offer has ended on return. */
  static incoming(session: IncomingSession, setup: CallSetup, { alert = true } = {}): Call {
    const call = new Call(session, setup, { type: 'ringing' });
    try {
      const { sdp } = session.request;
      const waits = sdp !== undefined && new Translator().readOffer(sdp).awaitsReservation;
      if (waits && session.progress(call.media.negotiator)) call.suspended = [];
      if (alert) call.whenReady(() => session.ring(call.media.negotiator));
    } catch (error) {
      session.terminate({ type: 'incompatible', detail: messageOf(error) });
    }
    return call;
  }

  /** What the other side has configured of our advertisement. */
  get sending(): readonly CaptureEncoding[] {
    return this.media.clue.sending;
  }

  /** The largest CLUE message that the other side takes, in bytes. */
  get maxMessageSize(): number {
    return this.media.clue.maxMessageSize;
  }

  /** The m-lines, as last agreed. */
  get lines(): readonly Line[] {
    return this.media.negotiator.lines;
  }

  get wantsHold(): boolean {
    return this.media.wantsHold;
  }

  get wantsClue(): boolean {
    return this.media.wantsClue;
  }

  /** Runs a step now, or once the caller's preconditions are met and the person may be alerted. */
  whenReady(step: () => void): void {
    if (this.suspended) this.suspended.push(step);
    else step();
  }

  answer(): void {
    const { session } = this;
    if (session instanceof IncomingSession) this.whenReady(() => session.accept(this.media.negotiator));
  }

  /** Releases the basic stream of a kind, or adds it again. */
  setStream(kind: MediaKind, present: boolean): void {
    this.media.setStream(kind, present);
  }

  /** Sends DTMF: in RTP where the other side takes that, or else by INFO. Other characters are left out. */
  sendTones(keys: string): void {
    const tones = keys.toUpperCase().replace(/[^\dA-D*#]/g, '');
    if (this.phase.type !== 'connected' || !tones || this.media.sendTones(tones)) return;
    for (const tone of tones) {
      const body = { type: 'application/dtmf-relay', content: `Signal=${tone}\r\nDuration=100\r\n` };
      void this.session.dialog?.request('INFO', { body });
    }
  }

  /** Cancels, declines or hangs up. */
  hangUp(cause?: ByeCause): void {
    if (this.session.state === 'ended') return this.finish(cause ?? { type: 'hung-up', by: 'local' });
    if (!cause || this.phase.type !== 'connected') return this.session.terminate();
    this.ending = cause;
    this.session.terminate({ type: 'hung-up', by: 'local', reason: BYE_REASONS[cause.type] });
  }

  /** Resolves when the call connects or ends, with whether it connected. */
  settled(): Promise<boolean> {
    return new Promise((resolve) => {
      const look = ({ phase }: CallState): void => {
        if (phase.type === 'connected' || phase.type === 'ended') resolve(phase.type === 'connected');
      };
      this.on('state', look);
      look(this.state);
    });
  }

  /** Reports how a call that we place is getting on, as SIP statuses, for whoever referred us to it. */
  reportProgress(report: (status: number) => void): void {
    this.on('state', ({ phase }) => {
      if (phase.type === 'calling' && phase.alerting) report(180);
      if (phase.type === 'connected') report(200);
      if (phase.type === 'ended') report(statusOfCause(phase.cause));
    });
  }

  wish(wishes: Partial<Wishes>): void {
    if (this.phase.type !== 'ended') this.media.wish(wishes);
  }

  private resume(): void {
    const steps = this.suspended ?? [];
    this.suspended = null;
    // The answer that met the preconditions goes first.
    setTimeout(() => this.phase.type !== 'ended' && steps.forEach((step) => step()));
  }

  private watchForTrouble(): void {
    const { recovery, session, media } = this;
    const { registrar } = session.host;
    registrar.on('change', this.registrationChanged, this);
    this.peer.on('link', (link) => {
      if (link === 'connected') media.restartIce(false);
      recovery.setLink(link);
    });
    recovery.on('change', () => this.publish());
    recovery.on('hurry', () => registrar.hurry());
    recovery.on('restart-ice', () => media.restartIce(true));
    recovery.on('replace', () => this.emit('beyond-repair'));
    recovery.on('give-up', (type) => {
      this.ending = { type };
      session.terminate();
      this.finish(this.ending);
    });
  }

  private registrationChanged({ type }: Registration): void {
    this.recovery.setOnline(type === 'registered');
    // The other side may have hung up meanwhile, and a proxy may need to learn our new socket.
    if (type === 'registered' && this.phase.type === 'connected') this.session.refresh();
  }

  private finish(cause: EndCause): void {
    if (this.phase.type === 'ended') return;
    this.media.close();
    this.recovery.close();
    this.session.host.registrar.off('change', this.registrationChanged, this);
    this.enter({ type: 'ended', cause });
    this.removeAllListeners();
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.publish();
  }

  private snapshot(): CallState {
    const { phase, session } = this;
    const media = this.media.state;
    const contact = session.remoteContact;
    const focus = contact?.parameters.has('isfocus') ? contact.uri : null;
    return {
      ...media,
      phase,
      focus,
      trouble: this.recovery.trouble,
      remote: session.remote,
      streams: phase.type === 'ended' ? [] : media.streams,
    };
  }

  /** Parts that have not changed keep their identity, so that views can skip them. */
  private publish(): void {
    const [before, after] = [this.state, this.snapshot()];
    const changed = (Object.keys(after) as (keyof CallState)[]).filter(
      (key) =>
        after[key] !== before[key] &&
        (key === 'advertisement' || JSON.stringify(after[key]) !== JSON.stringify(before[key])),
    );
    if (changed.length === 0) return;
    this.state = { ...before, ...Object.fromEntries(changed.map((key) => [key, after[key]])) };
    this.emit('state', this.state);
  }
}
