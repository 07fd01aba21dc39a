/** How long the called side lets the caller offer its encodings first, so that the offers do not cross. */
const CALLER_FIRST_MS = 750;
/** An offer keeps the browser busy. Where CLUE adds no second picture, the first one need not wait for it. */
const PICTURE_FIRST_MS = 200;

/** When a side may first offer its encodings, once the CLUE channel is up. */
export class Turn {
  isOurs = false;
  private timer?: ReturnType<typeof setTimeout>;

  /** `onTime` is called when the turn comes by the clock. */
  constructor(
    private readonly isCaller: boolean,
    private readonly onTime: () => void,
  ) {}

  consider({ theyOffer, urgent }: { theyOffer: boolean; urgent: boolean }): void {
    if (this.isOurs || (this.isCaller ? urgent : !theyOffer)) return this.take();
    this.timer ??= setTimeout(
      () => {
        this.take();
        this.onTime();
      },
      this.isCaller ? PICTURE_FIRST_MS : CALLER_FIRST_MS,
    );
  }

  take(): void {
    this.reset();
    this.isOurs = true;
  }

  /** When CLUE comes back, the caller goes first again. */
  reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isOurs = false;
  }
}
