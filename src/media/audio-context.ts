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

const sources = new WeakMap<MediaStreamTrack, MediaStreamAudioSourceNode>();

/** The one source node of a local track. A running context never lets go of such a node, so they are shared. */
export function sourceOf(track: MediaStreamTrack): MediaStreamAudioSourceNode {
  const context = audioContext();
  const source = sources.get(track) ?? context.createMediaStreamSource(new MediaStream([track]));
  sources.set(track, source);
  return source;
}
