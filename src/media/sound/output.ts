/** The way from a received voice to the loudspeakers. */

/** Seconds. A voice glides to its new place, as a jump would click. */
const GLIDE = 0.04;

interface Sink {
  readonly sinkId?: unknown;
  setSinkId?: (id: string) => Promise<void>;
}

/** A loudspeaker that has gone gives way to the default one. */
export function playOn(output: HTMLMediaElement | AudioContext, speaker: string): void {
  const sink = output as Sink;
  if (sink.sinkId === speaker) return;
  void sink
    .setSinkId?.(speaker)
    .catch(() => sink.setSinkId?.(''))
    .catch(() => undefined);
}

/**
 * Panning needs Web Audio. Its output is cancelled from the microphone by Firefox, and by Chromium on
 * Windows, macOS and Linux. Elsewhere only a media element is safe, and no echo matters more than direction.
 */
export function canPan(speaker: string, agent = navigator.userAgent): boolean {
  const cancelled = /Firefox\/|Chrome\//.test(agent) && !/Android|CrOS/.test(agent);
  return cancelled && (speaker === '' || 'setSinkId' in AudioContext.prototype);
}

/** A context for one call's voices. Closing it is the only way to free their source nodes. */
export function openOutput(): { context: AudioContext; close(): void } {
  const context = new AudioContext();
  const lifetime = new AbortController();
  for (const type of ['click', 'keydown']) {
    window.addEventListener(type, () => void context.resume(), { capture: true, signal: lifetime.signal });
  }
  return {
    context,
    close() {
      lifetime.abort();
      void context.close();
    },
  };
}

export interface PannedVoice {
  moveTo(pan: number): void;
  close(): void;
}

/** In Chromium a remote track is silent here unless a media element, which may be muted, plays it too. */
export function panVoice(context: AudioContext, track: MediaStreamTrack): PannedVoice {
  const source = context.createMediaStreamSource(new MediaStream([track]));
  // Mono, since panning two channels adds one to the other, which can clip.
  const panner = new StereoPannerNode(context, { channelCount: 1, channelCountMode: 'explicit' });
  source.connect(panner).connect(context.destination);
  return {
    moveTo: (pan) => void panner.pan.setTargetAtTime(pan, context.currentTime, GLIDE),
    close() {
      source.disconnect();
      panner.disconnect(context.destination);
    },
  };
}
