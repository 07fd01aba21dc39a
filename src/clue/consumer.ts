import { type ClueError, Code, describeOutcome, isSuccess, outcomeOf } from './codes';
import { sameConfiguration, surviving } from './configuration';
import { MAX_ATTEMPTS, RESPONSE_TIMEOUT_MS, type Link, type MessageOf } from './messages';
import type { CaptureEncoding, ClueInfo } from './model';

type Encodings = readonly CaptureEncoding[];

/** `advertisement` and `configure` are sequence numbers; `asked` is what the last configure held. */
type State =
  | { name: 'wait-for-adv' }
  | { name: 'adv-processing'; advertisement: number }
  | { name: 'conf' | 'established'; advertisement: number; asked?: Encodings }
  | {
      name: 'wait-for-conf-response';
      advertisement: number;
      asked: Encodings;
      configure: number;
      attempt: number;
    };

/** The media consumer's state machine (RFC 8847 §6.2). */
export class Consumer {
  advertisement: ClueInfo | null = null;
  receiving: Encodings = [];
  private state: State = { name: 'wait-for-adv' };
  private wish?: Encodings;
  /** Configures by sequence number. One that timed out stays, because its 200 may yet arrive. */
  private readonly unanswered = new Map<number, Encodings>();

  constructor(private readonly link: Link) {}

  /** Records what to configure at the next `flush` that finds no configure outstanding. */
  want(encodings: Encodings): void {
    this.wish = structuredClone(encodings);
  }

  flush(): void {
    const { state, wish } = this;
    if (state.name === 'wait-for-adv' || state.name === 'wait-for-conf-response') return;
    this.wish = undefined;
    const { advertisement } = state;
    if (state.name !== 'adv-processing') {
      if (wish && !(state.asked && sameConfiguration(wish, state.asked)))
        this.configure(advertisement, wish, 1);
      return;
    }
    this.state = { name: 'conf', advertisement };
    if (wish && this.configure(advertisement, wish, 1, Code.success)) return;
    this.link.send({ kind: 'ack', ...outcomeOf(), advertisementSequence: advertisement });
  }

  /** The next `flush` acknowledges it. Wishes made against the previous advertisement lapse. */
  onAdvertisement({ info, sequence }: MessageOf<'advertisement'>): void {
    this.link.stopTimer();
    this.state = { name: 'adv-processing', advertisement: sequence };
    this.wish = undefined;
    this.unanswered.clear();
    this.advertisement = info;
    this.receiving = surviving(this.receiving, info);
  }

  /**
   * Sends a NACK. The last good advertisement stays configurable: the refused one may have been a stray
   * repeat, and a provider that has moved on answers 404.
   */
  refuse(advertisementSequence: number, error: ClueError): void {
    this.link.send({ kind: 'ack', ...outcomeOf(error), advertisementSequence });
    this.link.problem(`the peer's advertisement was refused: ${describeOutcome(outcomeOf(error))}`);
  }

  onConfigureResponse(response: MessageOf<'configureResponse'>): void {
    const asked = this.unanswered.get(response.configureSequence);
    if (!asked) return;
    for (const sequence of this.unanswered.keys()) {
      if (sequence <= response.configureSequence) this.unanswered.delete(sequence);
    }
    const accepted = isSuccess(response);
    if (accepted && !sameConfiguration(this.receiving, asked)) this.receiving = asked;

    const { state } = this;
    if (state.name !== 'wait-for-conf-response' || state.configure !== response.configureSequence) return;
    if (accepted) {
      this.link.stopTimer();
      this.state = { name: 'established', advertisement: state.advertisement, asked };
    } else {
      // Only a new sequence number can make the same request succeed.
      const worthRepeating = response.code === Code.invalidSequencing;
      this.failed(`the peer refused our configure: ${describeOutcome(response)}`, worthRepeating);
    }
  }

  private configure(advertisement: number, asked: Encodings, attempt: number, ack?: number): boolean {
    const encodings = [...asked];
    const configure = this.link.send({
      kind: 'configure',
      advertisementSequence: advertisement,
      ack,
      encodings,
    });
    if (configure === null) return false;
    this.unanswered.set(configure, asked);
    this.state = { name: 'wait-for-conf-response', advertisement, asked, configure, attempt };
    this.link.startTimer(RESPONSE_TIMEOUT_MS, () =>
      this.failed('our configure was not answered in time', true),
    );
    return true;
  }

  private failed(detail: string, worthRepeating: boolean): void {
    const { state } = this;
    if (state.name !== 'wait-for-conf-response') return;
    const { advertisement, asked, attempt } = state;
    this.link.stopTimer();
    this.state = { name: 'conf', advertisement, asked };
    this.link.problem(detail);
    const superseded = this.wish && !sameConfiguration(this.wish, asked);
    if (worthRepeating && !superseded && attempt < MAX_ATTEMPTS)
      this.configure(advertisement, asked, attempt + 1);
  }
}
