const FREE_GUESSES = 3;
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 15 * 60_000;

/** The wrong guesses at a room's PIN since the last right one, and the time of the latest. */
export interface Guesses {
  count: number;
  at: number;
}

/** The seconds until the next guess is looked at. A clock that was set back locks nobody out. */
export function secondsToWait({ count, at }: Guesses, now: number): number {
  if (count < FREE_GUESSES || now < at) return 0;
  const wait = Math.min(FIRST_WAIT_MS * 2 ** (count - FREE_GUESSES), LONGEST_WAIT_MS);
  return Math.max(0, Math.ceil((at + wait - now) / 1000));
}
