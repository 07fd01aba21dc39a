import { audioContext, holdAudio, sourceOf } from './audio-context';

const FLOOR_DECIBELS = 60;

/** Listens to a track. `read` gives the level of its last 40 ms or so, in decibels below full scale. */
export function openMeter(track: MediaStreamTrack): { read(): number; close(): void } {
  const release = holdAudio();
  const context = audioContext();
  const source = sourceOf(track);
  const analyser = new AnalyserNode(context, { fftSize: 2048 });
  const samples = new Float32Array(analyser.fftSize);
  source.connect(analyser);
  return {
    read() {
      analyser.getFloatTimeDomainData(samples);
      return 10 * Math.log10(samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length);
    },
    close() {
      source.disconnect(analyser);
      release();
    },
  };
}

/** Reports the loudness of a track, from 0 to 1, until the returned function is called. */
export function watchLevel(track: MediaStreamTrack, onLevel: (level: number) => void): () => void {
  const meter = openMeter(track);
  const timer = setInterval(() => onLevel(Math.min(1, Math.max(0, 1 + meter.read() / FLOOR_DECIBELS))), 80);
  return () => {
    clearInterval(timer);
    meter.close();
    onLevel(0);
  };
}

/** On that scale, above a quiet room. */
const SPEECH_LEVEL = 1 / 3;

/** Calls back while a microphone hears more than a click, even if its track is muted. */
export function watchSpeech(track: MediaStreamTrack, onSpeech: () => void, readings = 5): () => void {
  const copy = Object.assign(track.clone(), { enabled: true });
  let loud = 0;
  const stop = watchLevel(copy, (level) => {
    loud = level > SPEECH_LEVEL ? Math.min(loud + 1, readings) : Math.max(loud - 0.5, 0);
    if (loud === readings) onSpeech();
  });
  return () => {
    stop();
    copy.stop();
  };
}
