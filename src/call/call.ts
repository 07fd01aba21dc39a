import { EventEmitter } from 'eventemitter3';
import type { CaptureEncoding } from '../clue/model';
import { Translator } from '../sdp/translator';
import { RENDERING_FEATURE } from '../sip/capabilities';
import { messageOf } from '../sip/describer';
import type { Header } from '../sip/header';
import type { Host } from '../sip/host';
import { IncomingSession } from '../sip/incoming-session';
import { OutgoingSession } from '../sip/outgoing-session';
import type { Session } from '../sip/session';
import { BYE_REASONS, type ByeCause, causeOf, isTooLarge, statusOfCause } from './end-cause';
import type { MediaPeer } from './media-peer';
import { MediaSession } from './media-session';
import type { CallSetup, CallState, EndCause, Phase, Problem, Wishes } from './state';

interface CallEvents {
  state: [state: CallState];
  problem: [problem: Problem];
  /** Every CLUE message, as it is on the channel. */
  clue: [way: 'in' | 'out', text: string];
}

/** One call: a SIP session and the media that it describes. It owns its media peer, and closes it. */
export class Call extends EventEmitter<CallEvents> {
  state: CallState;
  readonly peer: MediaPeer;
  private readonly media: MediaSession;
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

    this.media.on('change', () => this.publish());
    this.media.on('dirty', () => session.renegotiate());
    this.media.on('refused', (status, changedHold) => {
      const type = changedHold ? 'hold-refused' : 'offer-refused';
      this.emit('problem', isTooLarge(status) ? { type: 'offer-too-large' } : { type, status });
    });
    this.media.clue.on('problem', (detail) => this.emit('problem', { type: 'clue', detail }));
    this.media.clue.on('message', (way, text) => this.emit('clue', way, text));
    setup.peer.on('link', (link) => link === 'failed' && this.linkFailed());

    session.on(
      'alerting',
      () => this.phase.type === 'calling' && this.enter({ type: 'calling', alerting: true }),
    );
    session.on('refreshed', () => this.publish());
    session.on('established', () => {
      this.media.goLive();
      this.enter({ type: 'connected' });
    });
    session.on('bad-description', (detail) => this.emit('problem', { type: 'bad-description', detail }));
    session.on('ended', (end) => this.finish(this.ending ?? causeOf(end)));
  }

  static dial(host: Host, uri: string, setup: CallSetup, headers: readonly Header[] = []): Call {
    const session = new OutgoingSession(host, uri, headers);
    const call = new Call(session, setup, { type: 'calling', alerting: false });
    session.start(call.media.negotiator);
    return call;
  }

  /** Rings, unless it is to be answered at once. A call whose offer cannot be used has ended by the time that this returns. */
  static incoming(session: IncomingSession, setup: CallSetup, { alert = true } = {}): Call {
    const call = new Call(session, setup, { type: 'ringing' });
    try {
      if (session.request.sdp !== undefined) new Translator().readOffer(session.request.sdp);
      if (alert) session.ring(call.media.negotiator);
    } catch (error) {
      session.terminate({ type: 'incompatible', detail: messageOf(error) });
    }
    return call;
  }

  /** What the other side has configured of our advertisement. */
  get sending(): readonly CaptureEncoding[] {
    return this.media.clue.sending;
  }

  answer(): void {
    if (this.session instanceof IncomingSession) this.session.accept(this.media.negotiator);
  }

  /** Cancels, declines or hangs up. */
  hangUp(cause?: ByeCause): void {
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

  private linkFailed(): void {
    if (this.phase.type !== 'connected') return;
    this.ending = { type: 'media-failed' };
    this.session.terminate();
  }

  private finish(cause: EndCause): void {
    if (this.phase.type === 'ended') return;
    this.media.close();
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
