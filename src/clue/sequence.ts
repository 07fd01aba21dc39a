import { ClueError, Code } from './codes';

/** Follows one of the peer's streams of sequence numbers (RFC 8847 §5). */
export class IncomingSequence {
  private accepted?: number;
  /** Peers differ on whether a refused message uses up its number, so either continuation is taken. */
  private refused?: number;
  private mayHaveMissed = false;

  /** Takes the number of a readable message; gives the refusal where it is not the next. */
  advance(sequence: number): ClueError | undefined {
    const { accepted, refused } = this;
    if (accepted !== undefined) {
      const follows = sequence === accepted + 1 || sequence - 1 === refused || this.mayHaveMissed;
      if (sequence <= accepted || !follows) {
        this.skip(sequence);
        return new ClueError(Code.invalidSequencing, `expected ${accepted + 1} but got ${sequence}`);
      }
    }
    this.accepted = sequence;
    this.refused = undefined;
    this.mayHaveMissed = false;
    return undefined;
  }

  /** Notes a message that was refused, whose number may be unknown. */
  skip(sequence: number | undefined): void {
    if (sequence === undefined) this.mayHaveMissed = true;
    else if (sequence > (this.accepted ?? 0)) this.refused = sequence;
  }

  /** The likeliest number of a message whose own cannot be read. */
  get expected(): number {
    return Math.min((this.refused ?? this.accepted ?? 0) + 1, Number.MAX_SAFE_INTEGER);
  }
}
