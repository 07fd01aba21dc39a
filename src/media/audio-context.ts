let shared: AudioContext | undefined;

/** The page's one audio context. Where the browser starts it suspended, any press wakes it. */
export function audioContext(): AudioContext {
  if (shared) return shared;
  const context = (shared = new AudioContext());
  const wake = () => {
    if (context.state !== 'running') void context.resume();
  };
  for (const type of ['click', 'keydown']) window.addEventListener(type, wake, { capture: true });
  return context;
}
