import { audioContext, holdAudio } from './audio-context';

interface Melody {
  seconds: number;
  volume: number;
  hertz: number[];
  /** Seconds from one note to the next. */
  step: number;
}

const NOTE_SECONDS = 0.8;

const MELODIES = {
  ring: { seconds: 2.6, volume: 0.14, hertz: [659, 831, 988, 831, 988], step: 0.18 },
  ringBack: { seconds: 3.5, volume: 0.07, hertz: [440, 554], step: 0.35 },
  waiting: { seconds: 5, volume: 0.04, hertz: [880, 880], step: 0.25 },
} satisfies Record<string, Melody>;

export type Tone = keyof typeof MELODIES;

function render(context: AudioContext, { seconds, volume, hertz, step }: Melody): AudioBuffer {
  const rate = context.sampleRate;
  const buffer = context.createBuffer(1, Math.round(seconds * rate), rate);
  const samples = buffer.getChannelData(0);
  for (const [note, pitch] of hertz.entries()) {
    for (let i = 0, at = Math.round(note * step * rate); i < NOTE_SECONDS * rate; i++, at++) {
      const time = i / rate;
      const envelope = Math.min(1, time / 0.01) * (1 - time / NOTE_SECONDS) ** 2;
      samples[at] = (samples[at] ?? 0) + volume * envelope * Math.sin(2 * Math.PI * pitch * time);
    }
  }
  return buffer;
}

/** A call that is answered at once does not chirp. */
const LEAD_MS = 200;

/** Plays until the returned function is called. A looped buffer needs no timer, so hidden tabs ring on. */
export function playTone(tone: Tone): () => void {
  const release = holdAudio();
  const context = audioContext();
  const source = new AudioBufferSourceNode(context, { loop: true });
  const timer = setTimeout(() => {
    source.buffer = render(context, MELODIES[tone]);
    source.connect(context.destination);
    source.start();
  }, LEAD_MS);
  return () => {
    clearTimeout(timer);
    if (source.buffer) source.stop();
    source.disconnect();
    release();
  };
}
