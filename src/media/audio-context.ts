let shared: AudioContext | undefined;

function wake(): void {
  if (shared?.state !== 'running') void shared?.resume();
}

/**
 * The page's one audio context. Where the browser starts it suspended, it wakes on any press, or on
 * the next use once the page has a microphone.
 */
export function audioContext(): AudioContext {
  if (shared) wake();
  else for (const type of ['click', 'keydown']) window.addEventListener(type, wake, { capture: true });
  return (shared ??= new AudioContext());
}
