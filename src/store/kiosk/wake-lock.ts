const RETRY_MS = 30_000;

/** Keeps the screen on. The browser takes the lock back whenever the page is hidden. */
export function keepScreenOn(): void {
  let held = false;
  async function take(): Promise<void> {
    if (held || document.hidden) return;
    held = true;
    try {
      (await navigator.wakeLock.request('screen')).addEventListener('release', () => (held = false));
    } catch {
      held = false;
    }
  }
  document.addEventListener('visibilitychange', () => void take());
  setInterval(() => void take(), RETRY_MS);
  void take();
}
