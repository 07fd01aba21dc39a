import { EventEmitter } from 'eventemitter3';
import { Translator } from '../sdp/translator';
import { CLUE_FEATURE } from '../sip/capabilities';
import { messageOf } from '../sip/describer';
import { IncomingSession } from '../sip/incoming-session';
import { OutgoingSession } from '../sip/outgoing-session';
import type { Session, SessionHost } from '../sip/session';
import { causeOf, isTooLarge } from './end-cause';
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
  private readonly media: MediaSession;

  private constructor(
    private readonly session: Session,
    setup: CallSetup,
    private phase: Phase,
  ) {
    super();
    this.media = new MediaSession(setup, {
      isCaller: session.isCaller,
      remoteHasClue: () => session.remoteContact?.parameters.has(CLUE_FEATURE) ?? false,
    });
    this.state = { phase, remote: session.remote, ...this.media.state };

    this.media.on('change', () => this.publish());
    this.media.on('dirty', () => session.renegotiate());
    this.media.on('refused', (status) =>
      this.emit(
        'problem',
        isTooLarge(status) ? { type: 'offer-too-large' } : { type: 'offer-refused', status },
      ),
    );
    this.media.clue.on('problem', (detail) => this.emit('problem', { type: 'clue', detail }));
    this.media.clue.on('message', (way, text) => this.emit('clue', way, text));
    setup.peer.on('link', (link) => link === 'failed' && this.linkFailed());

    session.on(
      'alerting',
      () => this.phase.type === 'calling' && this.enter({ type: 'calling', alerting: true }),
    );
    session.on('established', () => {
      this.media.goLive();
      this.enter({ type: 'connected' });
    });
    session.on('bad-description', (detail) => this.emit('problem', { type: 'bad-description', detail }));
    session.on('ended', (end) => this.finish(causeOf(end)));
  }

  static dial(host: SessionHost, uri: string, setup: CallSetup): Call {
    const session = new OutgoingSession(host, uri);
    const call = new Call(session, setup, { type: 'calling', alerting: false });
    session.start(call.media.negotiator);
    return call;
  }

  /** Starts ringing. A call whose offer cannot be used has ended by the time that this returns. */
  static incoming(session: IncomingSession, setup: CallSetup): Call {
    const call = new Call(session, setup, { type: 'ringing' });
    try {
      if (session.request.sdp !== undefined) new Translator().readOffer(session.request.sdp);
      session.ring(call.media.negotiator);
    } catch (error) {
      session.terminate({ type: 'incompatible', detail: messageOf(error) });
    }
    return call;
  }

  answer(): void {
    if (this.session instanceof IncomingSession) this.session.accept(this.media.negotiator);
  }

  /** Cancels, declines or hangs up. */
  hangUp(): void {
    this.session.terminate();
  }

  wish(wishes: Partial<Wishes>): void {
    if (this.phase.type !== 'ended') this.media.wish(wishes);
  }

  private linkFailed(): void {
    if (this.phase.type !== 'connected') return;
    this.finish({ type: 'media-failed' });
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

  /** Parts that have not changed keep their identity, so that views can skip them. */
  private publish(): void {
    const { phase, state: before } = this;
    const media = this.media.state;
    const keep = <T>(old: T, next: T): T => (JSON.stringify(old) === JSON.stringify(next) ? old : next);
    const state: CallState = {
      ...media,
      phase: keep(before.phase, phase),
      remote: keep(before.remote, this.session.remote),
      encodings: keep(before.encodings, media.encodings),
      streams: keep(before.streams, phase.type === 'ended' ? [] : media.streams),
    };
    if ((Object.keys(state) as (keyof CallState)[]).every((key) => state[key] === before[key])) return;
    this.state = state;
    this.emit('state', state);
  }
}
