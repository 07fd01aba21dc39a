let shared: AudioContext | undefined;
let users = 0;
let resting: ReturnType<typeof setTimeout> | undefined;

const REST_AFTER_MS = 2000;

function wake(): void {
  if (users > 0 && shared?.state !== 'running') void shared?.resume();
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

/** Keeps the context running until the returned function is called. It costs CPU even in silence, so it rests when unused. */
export function holdAudio(): () => void {
  users++;
  clearTimeout(resting);
  audioContext();
  let held = true;
  return () => {
    if (held && --users === 0) resting = setTimeout(() => void shared?.suspend().then(wake), REST_AFTER_MS);
    held = false;
  };
}

const sources = new WeakMap<MediaStreamTrack, MediaStreamAudioSourceNode>();

/** The one source node of a local track. A running context never lets go of such a node, so they are shared. */
export function sourceOf(track: MediaStreamTrack): MediaStreamAudioSourceNode {
  const context = audioContext();
  const source = sources.get(track) ?? context.createMediaStreamSource(new MediaStream([track]));
  sources.set(track, source);
  return source;
}
