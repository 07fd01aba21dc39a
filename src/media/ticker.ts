/** Like `setInterval`, but driven by a worker, whose timers a hidden tab does not slow down. */
export function startTicker(milliseconds: number, onTick: () => void): () => void {
  const worker = new Worker(new URL('./ticker.worker.ts', import.meta.url), { type: 'module' });
  let due = performance.now();
  // One tick is asked for at a time, so a busy page skips ticks instead of queueing them.
  worker.onmessage = () => {
    const now = performance.now();
    due = Math.max(due + milliseconds, now + milliseconds / 2);
    worker.postMessage(due - now);
    onTick();
  };
  worker.postMessage(0);
  return () => worker.terminate();
}
