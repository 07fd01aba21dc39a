const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;
/** A stay this long shows that the conference works. */
const STEADY_MS = 30_000;
/** Whoever hung up wants the room for something else. */
const AFTER_HANG_UP_MS = 60_000;

export interface StandingLine {
  join(conference: string): void;
  leave(): void;
}

type State =
  { type: 'out' } | { type: 'resting'; timer: ReturnType<typeof setTimeout> } | { type: 'in'; since: number };

/** Keeps a room in its standing conference, with back-off. */
export class Standing {
  private state: State = { type: 'out' };
  private conference = '';
  private ready = false;
  private failures = 0;

  constructor(private readonly line: StandingLine) {}

  /** Whether the call under way is the standing conference. */
  get joined(): boolean {
    return this.state.type === 'in';
  }

  /** `conference` is empty for none. */
  update(conference: string, { idle, registered }: { idle: boolean; registered: boolean }): void {
    this.ready = idle && registered;
    if (conference !== this.conference) {
      const { joined } = this;
      this.conference = conference;
      this.failures = 0;
      this.enter({ type: 'out' });
      if (joined && !idle) return this.line.leave();
    }
    if (this.state.type === 'in' && idle) {
      if (Date.now() - this.state.since >= STEADY_MS) this.failures = 0;
      // The spread keeps a fleet from returning to a restarted server all at once.
      this.rest(Math.min(FIRST_WAIT_MS * 2 ** this.failures++, LONGEST_WAIT_MS) * (1 + Math.random() / 4));
    } else if (this.state.type === 'out') this.joinNow();
  }

  /** Someone in the room has hung up. */
  pause(): void {
    this.failures = 0;
    this.rest(AFTER_HANG_UP_MS);
  }

  joinNow(): void {
    if (this.joined) return;
    const joining = this.ready && this.conference !== '';
    this.enter(joining ? { type: 'in', since: Date.now() } : { type: 'out' });
    if (joining) this.line.join(this.conference);
  }

  private rest(milliseconds: number): void {
    this.enter({ type: 'resting', timer: setTimeout(() => this.joinNow(), milliseconds) });
  }

  private enter(state: State): void {
    if (this.state.type === 'resting') clearTimeout(this.state.timer);
    this.state = state;
  }
}
