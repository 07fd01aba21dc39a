import { audioContext } from './audio-context';

const FLOOR_DECIBELS = 60;

/** Reports the loudness of a track, from 0 to 1, until the returned function is called. */
export function watchLevel(track: MediaStreamTrack, onLevel: (level: number) => void): () => void {
  const context = audioContext();
  const source = context.createMediaStreamSource(new MediaStream([track]));
  const analyser = new AnalyserNode(context, { fftSize: 2048 });
  const samples = new Float32Array(analyser.fftSize);
  source.connect(analyser);
  const timer = setInterval(() => {
    analyser.getFloatTimeDomainData(samples);
    const power = samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;
    onLevel(Math.min(1, Math.max(0, 1 + (10 * Math.log10(power)) / FLOOR_DECIBELS)));
  }, 80);
  return () => {
    clearInterval(timer);
    source.disconnect();
    onLevel(0);
  };
}
