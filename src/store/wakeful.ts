import { startTicker } from '../media/ticker';

const TICK_MS = 2000;
/** A tick this late means that the machine slept, or that its clock was set. */
const JUMP_MS = 10_000;
/** A hidden tab's timers may run once a minute, which is too late for a short registration. */
const HIDDEN_REFRESH_MS = 25_000;

/** Takes the time of each tick, and says whether the registration needs looking at. */
export function sleepDetector(start: number): (now: number, hidden: boolean) => boolean {
  let ticked = start;
  let woken = start;
  return (now, hidden) => {
    const due = Math.abs(now - ticked) > JUMP_MS || (hidden && now - woken >= HIDDEN_REFRESH_MS);
    ticked = now;
    if (due) woken = now;
    return due;
  };
}

/** Calls `wake` whenever the page may have missed something while it was asleep, offline or hidden. */
export function stayReachable(wake: () => void): void {
  window.addEventListener('online', wake);
  document.addEventListener('resume', wake);
  document.addEventListener('visibilitychange', () => document.hidden || wake());
  const isDue = sleepDetector(Date.now());
  startTicker(TICK_MS, () => isDue(Date.now(), document.hidden) && wake());
  // Browsers spare a page that holds a lock when they freeze tabs. Insecure pages have no locks.
  navigator.locks?.request('triptych.awake', { mode: 'shared' }, () => new Promise(() => {})).catch(() => {});
}
