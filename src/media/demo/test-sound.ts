import { audioContext, holdAudio } from '../audio-context';
import { SEAT_PITCHES } from './marks';

/** About −31 dBov: quiet, but loud enough for a focus to take it for speech. */
const SPEAKING = 0.04;
const FADE_SECONDS = 0.03;

export interface TestSound {
  /** One microphone for each seat, from the left. */
  tracks: MediaStreamTrack[];
  speak(seat: number): void;
  close(): void;
}

/** A steady tone for each seat, of which one sounds at a time. */
export function openTestSound(seats: number): TestSound {
  const release = holdAudio();
  const context = audioContext();
  const voices = SEAT_PITCHES.slice(0, seats).map((frequency) => {
    const tone = new OscillatorNode(context, { frequency });
    const volume = new GainNode(context, { gain: 0 });
    const output = new MediaStreamAudioDestinationNode(context, { channelCount: 1 });
    tone.connect(volume).connect(output);
    tone.start();
    return { tone, volume, output };
  });
  const tracks = voices.flatMap(({ output }) => output.stream.getAudioTracks());
  let speaking: number | undefined;
  return {
    tracks,
    speak(seat) {
      if (seat === speaking) return;
      speaking = seat;
      voices.forEach(({ volume }, index) =>
        volume.gain.setTargetAtTime(index === seat ? SPEAKING : 0, context.currentTime, FADE_SECONDS),
      );
    },
    close() {
      for (const { tone, volume } of voices) {
        tone.stop();
        volume.disconnect();
      }
      tracks.forEach((track) => track.stop());
      release();
    },
  };
}
