import type { Page } from '@playwright/test';

export interface Sound {
  /** The RMS of the loudest moment, from 0 to 1. */
  level: number;
  /** The strongest frequency at that moment, in hertz, to about 6 Hz; 0 in silence. */
  frequency: number;
}

export interface SoundOptions {
  /**
   * `played` is what reaches the loudspeakers, from unmuted elements and from Web Audio, ring tones
   * included. `received` is what arrives over the open peer connections.
   */
  source?: 'played' | 'received';
  ms?: number;
  /** Only this loudspeaker. */
  channel?: 'left' | 'right';
}

/** Listens to a page that has the probe installed. */
export function measureSound(
  page: Page,
  { source = 'played', ms = 600, channel }: SoundOptions = {},
): Promise<Sound> {
  return page.evaluate(
    async ({ source, ms, channel }) => {
      const { connections, players, speakers } = window.triptychProbe;
      const played = [...players]
        .filter((player) => !player.muted && !player.paused && player.volume > 0)
        .map((player) => player.srcObject)
        .concat([...speakers.values()].map((copy) => copy.stream))
        .flatMap((stream) => (stream instanceof MediaStream ? stream.getAudioTracks() : []));
      const received = connections
        .flatMap((connection) => connection.getReceivers().map((receiver) => receiver.track))
        .filter((track) => track.kind === 'audio' && track.readyState === 'live');

      const context = new AudioContext();
      const analyser = new AnalyserNode(context, { fftSize: 8192, smoothingTimeConstant: 0 });
      const stereo = new GainNode(context, { channelCount: 2, channelCountMode: 'explicit' });
      if (channel)
        stereo.connect(context.createChannelSplitter(2)).connect(analyser, channel === 'left' ? 0 : 1);
      else stereo.connect(analyser);
      for (const track of source === 'played' ? played : received) {
        context.createMediaStreamSource(new MediaStream([track])).connect(stereo);
      }
      await context.resume();

      const samples = new Float32Array(analyser.fftSize);
      const spectrum = new Float32Array(analyser.frequencyBinCount);
      let loudest = { level: 0, frequency: 0 };
      // By the audio clock, so that a slow start does not shorten the listening.
      for (const end = context.currentTime + ms / 1000; context.currentTime < end;) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        analyser.getFloatTimeDomainData(samples);
        const level = Math.sqrt(samples.reduce((sum, value) => sum + value ** 2, 0) / samples.length);
        if (level <= loudest.level) continue;
        analyser.getFloatFrequencyData(spectrum);
        const bin = spectrum.indexOf(Math.max(...spectrum));
        loudest = { level, frequency: (bin * context.sampleRate) / analyser.fftSize };
      }
      await context.close();
      return loudest;
    },
    { source, ms, channel },
  );
}

/** From -1, where only the left loudspeaker sounds, to 1; and the pitch that is heard. */
export async function measureBalance(page: Page, ms = 300): Promise<{ balance: number; frequency: number }> {
  const [left, right] = await Promise.all([
    measureSound(page, { channel: 'left', ms }),
    measureSound(page, { channel: 'right', ms }),
  ]);
  const { frequency } = left.level > right.level ? left : right;
  return { balance: (right.level - left.level) / (right.level + left.level || 1), frequency };
}
