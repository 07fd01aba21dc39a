import { ClueError, Code, describeOutcome, isSuccess, outcomeOf } from './codes';
import { checkConfiguration, sameConfiguration, surviving } from './configuration';
import { MAX_ATTEMPTS, RESPONSE_TIMEOUT_MS, type Link, type MessageOf } from './messages';
import type { CaptureEncoding, ClueInfo } from './model';
import { writeDocument } from './write-message';

interface Advertised {
  info: ClueInfo;
  sequence: number;
}

type State =
  | { name: 'adv' }
  | ({ name: 'wait-for-ack'; attempt: number } & Advertised)
  | ({ name: 'rejected' | 'wait-for-conf' | 'established' } & Advertised);

/** The schema demands a capture, an encoding group and a scene. A capture with no group cannot be configured. */
const NOTHING: ClueInfo = {
  captures: [
    { id: 'nothing', mediaType: 'text', sceneId: 'empty', descriptions: [], languages: [], personIds: [] },
  ],
  encodingGroups: [{ id: 'unused', maxGroupBandwidth: 0, encodingIds: ['none'] }],
  scenes: [{ id: 'empty', scale: 'noscale', descriptions: [], views: [] }],
  simultaneousSets: [],
  globalViews: [],
  people: [],
};

const fingerprint = (info: ClueInfo) => writeDocument({ kind: 'clueInfo', id: 'info', info });

/** The media provider's state machine (RFC 8847 §6.1). */
export class Provider {
  sending: readonly CaptureEncoding[] = [];
  private state: State = { name: 'adv' };
  private wish?: ClueInfo | null;

  constructor(private readonly link: Link) {}

  /** Records what to advertise at the next `flush`. What is frozen must not change at any depth. */
  want(info: ClueInfo | null): void {
    this.wish = Object.isFrozen(info) ? info : structuredClone(info);
  }

  flush(): void {
    const { wish, state } = this;
    this.wish = undefined;
    if (wish === undefined || (wish === null && state.name === 'adv')) return;
    const info = wish?.captures.length ? wish : NOTHING;
    if (state.name === 'adv' || fingerprint(info) !== fingerprint(state.info)) this.advertise(info, 1);
  }

  onAck(ack: MessageOf<'ack'>): void {
    const { state } = this;
    if (state.name !== 'wait-for-ack' || ack.advertisementSequence !== state.sequence) return;
    if (isSuccess(ack)) this.enter('wait-for-conf', state);
    else this.retry(`the peer refused our advertisement: ${describeOutcome(ack)}`);
  }

  onConfigure({ sequence, advertisementSequence, ack, encodings }: MessageOf<'configure'>): void {
    const { state } = this;
    if (state.name === 'adv' || advertisementSequence > state.sequence) {
      const reason = `advertisement ${advertisementSequence} was never sent`;
      return this.refuse(sequence, new ClueError(Code.semanticErrors, reason));
    }
    if (advertisementSequence < state.sequence) {
      // §6.1: a configure+ack for an earlier advertisement is ignored.
      if (ack !== undefined) return;
      // It crossed our new advertisement, which is nobody's fault.
      const expired = new ClueError(Code.advertisementExpired, `the latest is ${state.sequence}`);
      return void this.link.send({
        kind: 'configureResponse',
        ...outcomeOf(expired),
        configureSequence: sequence,
      });
    }
    // Any configure shows that the advertisement was understood, even if the ack itself was unreadable.
    const error = checkConfiguration(state.info, encodings);
    this.enter(error ? 'wait-for-conf' : 'established', state);
    if (error) return this.refuse(sequence, error);
    if (!sameConfiguration(this.sending, encodings)) this.sending = encodings;
    this.link.send({ kind: 'configureResponse', ...outcomeOf(), configureSequence: sequence });
  }

  /** Answers a configure with an error. What is being sent stays as it was (§5.6). */
  refuse(configureSequence: number, error: ClueError): void {
    this.link.send({ kind: 'configureResponse', ...outcomeOf(error), configureSequence });
    this.link.problem(`the peer's configure was refused: ${describeOutcome(outcomeOf(error))}`);
  }

  private advertise(info: ClueInfo, attempt: number): void {
    const sequence = this.link.send({ kind: 'advertisement', info });
    if (sequence === null) return;
    this.state = { name: 'wait-for-ack', info, sequence, attempt };
    this.sending = surviving(this.sending, info);
    this.link.startTimer(RESPONSE_TIMEOUT_MS, () =>
      this.retry('our advertisement was not acknowledged in time'),
    );
  }

  private retry(detail: string): void {
    const { state } = this;
    if (state.name !== 'wait-for-ack') return;
    this.enter('rejected', state);
    this.link.problem(detail);
    if (state.attempt < MAX_ATTEMPTS) this.advertise(state.info, state.attempt + 1);
  }

  private enter(name: 'rejected' | 'wait-for-conf' | 'established', { info, sequence }: Advertised): void {
    this.link.stopTimer();
    this.state = { name, info, sequence };
  }
}
