import type { Catalogue } from '../clue/catalogue';
import type { Capture } from '../clue/model';
import { assignEncodings, type Constraints } from './assign';
import type { Candidate } from './candidates';

const capturesIn = (candidates: Candidate[]) => [...new Set(candidates.flatMap(({ captures }) => captures))];

/** The captures chosen so far, which can always be received together. */
export class Basket {
  private chosen: Candidate[] = [];

  constructor(
    readonly catalogue: Catalogue,
    private readonly constraints: Constraints,
  ) {}

  get captures(): Capture[] {
    return capturesIn(this.chosen);
  }

  fits(...candidates: Candidate[]): boolean {
    return this.receivable([...this.chosen, ...candidates]);
  }

  get videoViewIds(): string[] {
    const videos = this.chosen.filter(({ captures }) => captures[0]?.mediaType === 'video');
    return [...new Set(videos.flatMap(({ viewIds }) => viewIds))];
  }

  /** Adds a candidate if it fits, in the place of `replaced` where that is given. */
  add(candidate: Candidate, replaced?: Candidate): boolean {
    const chosen = [...this.chosen.filter((each) => each !== replaced), candidate];
    if (candidate.captures.length === 0 || !this.receivable(chosen)) return false;
    this.chosen = chosen;
    return true;
  }

  /** Adds a candidate if it fits in the place of the captures that pass a test. */
  exchange(candidate: Candidate, leaves: (capture: Capture) => boolean): boolean {
    const kept = this.chosen.map((each) => ({ ...each, captures: each.captures.filter((c) => !leaves(c)) }));
    if (!this.receivable([...kept, candidate])) return false;
    this.chosen = [...kept, candidate];
    return true;
  }

  /** The capture and whatever it switches between or is composed of. */
  contentOf(capture: Capture): Capture[] {
    return [capture, ...(capture.mcc?.content ? this.catalogue.expand(capture.mcc.content) : [])];
  }

  private receivable(candidates: Candidate[]): boolean {
    return assignEncodings(this.catalogue, capturesIn(candidates), this.constraints) !== null;
  }
}
