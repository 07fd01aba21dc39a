import { audioContext } from './audio-context';

interface Melody {
  seconds: number;
  volume: number;
  notes: [hertz: number, start: number, length: number][];
}

const MELODIES = {
  ring: {
    seconds: 2.6,
    volume: 0.16,
    notes: [
      [659, 0, 0.5],
      [831, 0.16, 0.5],
      [988, 0.32, 0.5],
      [831, 0.64, 0.4],
      [988, 0.8, 0.9],
    ],
  },
  ringBack: {
    seconds: 3.5,
    volume: 0.07,
    notes: [
      [440, 0, 0.8],
      [554, 0.35, 1.1],
    ],
  },
} satisfies Record<string, Melody>;

export type Tone = keyof typeof MELODIES;

function render(context: AudioContext, { seconds, volume, notes }: Melody): AudioBuffer {
  const rate = context.sampleRate;
  const buffer = context.createBuffer(1, Math.round(seconds * rate), rate);
  const samples = buffer.getChannelData(0);
  for (const [hertz, start, length] of notes) {
    for (let i = 0, at = Math.round(start * rate); i < length * rate; i++, at++) {
      const time = i / rate;
      const envelope = Math.min(1, time / 0.01) * (1 - time / length) ** 2;
      samples[at] = (samples[at] ?? 0) + volume * envelope * Math.sin(2 * Math.PI * hertz * time);
    }
  }
  return buffer;
}

/** Plays until the returned function is called. A looped buffer needs no timer, so hidden tabs ring too. */
export function playTone(tone: Tone): () => void {
  const context = audioContext();
  const source = new AudioBufferSourceNode(context, { buffer: render(context, MELODIES[tone]), loop: true });
  source.connect(context.destination);
  source.start();
  return () => {
    source.stop();
    source.disconnect();
  };
}
