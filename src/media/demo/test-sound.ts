import { audioContext } from '../audio-context';

/** A quiet, steady fifth, well inside the band that Opus keeps at any bit rate. */
export function openTestSound(): { track: MediaStreamTrack | null; close(): void } {
  const context = audioContext();
  const output = context.createMediaStreamDestination();
  const volume = new GainNode(context, { gain: 0.025 });
  volume.connect(output);
  const voices = [220, 330].map((frequency) => new OscillatorNode(context, { frequency }));
  for (const voice of voices) {
    voice.connect(volume);
    voice.start();
  }
  const track = output.stream.getAudioTracks()[0] ?? null;
  return {
    track,
    close() {
      voices.forEach((voice) => voice.stop());
      volume.disconnect();
      track?.stop();
    },
  };
}
