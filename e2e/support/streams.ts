/** A camera that needs bandwidth, and what the browser has counted of a site's streams. */
import type { BrowserContext } from '@playwright/test';
import type { Site } from './site';

/** A site whose user begins with `busy` has a camera of moving grain, and a microphone with a steady 700 Hz. */
export function addBusyCamera(context: BrowserContext): Promise<unknown> {
  return context.addInitScript(() => {
    if (!location.search.includes('user=busy')) return;
    navigator.mediaDevices.getUserMedia = async ({ audio, video } = {}) => {
      const stream = new MediaStream();
      if (audio) {
        const sound = new AudioContext();
        const [tone, output] = [
          new OscillatorNode(sound, { frequency: 700 }),
          sound.createMediaStreamDestination(),
        ];
        tone.connect(new GainNode(sound, { gain: 0.1 })).connect(output);
        tone.start();
        window.addEventListener('click', () => void sound.resume());
        stream.addTrack(output.stream.getTracks()[0]!);
      }
      if (video) {
        const canvas = Object.assign(document.createElement('canvas'), { width: 480, height: 270 });
        const brush = canvas.getContext('2d', { alpha: false })!;
        const grain = brush.createImageData(480, 135);
        setInterval(() => {
          for (let at = 0; at < grain.data.length; at += 4)
            grain.data.fill(96 + 64 * Math.random(), at, at + 3)[at + 3] = 255;
          brush.putImageData(grain, 0, 0);
        }, 66);
        stream.addTrack(canvas.captureStream().getTracks()[0]!);
      }
      return stream;
    };
  });
}

/** The height of the largest picture that a site decodes. */
export const heightAt = async (site: Site) =>
  Math.max(...(await site.wall()).flat().map(({ height }) => height));

/** The rids that a site is set to encode. */
export const activeLayers = (site: Site) =>
  site.page.evaluate(() =>
    window.triptychProbe.connections
      .at(-1)!
      .getSenders()
      .flatMap((sender) => sender.getParameters().encodings)
      .flatMap(({ rid, active }) => (active && rid ? rid : [])),
  );

function counters(site: Site) {
  return site.page.evaluate(async () => {
    const all = [...(await window.triptychProbe.connections.at(-1)!.getStats()).values()];
    return { at: performance.now(), streams: all.filter(({ type }) => type === 'inbound-rtp') };
  });
}

/** Starts counting. The returned function says what has come since of the main picture and the loudest voice. */
export async function countReception(site: Site) {
  const before = await counters(site);
  return async () => {
    const after = await counters(site);
    const growth = (stream: Record<string, number>, name: string): number =>
      (stream[name] ?? 0) - (before.streams.find(({ id }) => id === stream.id)?.[name] ?? 0);
    const loudest = (kind: string) =>
      after.streams
        .filter((stream) => stream.kind === kind)
        .sort(
          (a, b) =>
            growth(b, 'totalAudioEnergy') - growth(a, 'totalAudioEnergy') ||
            growth(b, 'bytesReceived') - growth(a, 'bytesReceived'),
        )[0];
    const grown = (kind: string, name: string): number => growth(loudest(kind) ?? {}, name);
    return {
      soundPackets: grown('audio', 'packetsReceived'),
      soundLost: grown('audio', 'packetsLost') / grown('audio', 'packetsReceived'),
      soundConcealed: grown('audio', 'concealedSamples') / grown('audio', 'totalSamplesReceived'),
      frames: grown('video', 'framesDecoded'),
      repairs: grown('video', 'nackCount'),
      bitrate: (8000 * grown('video', 'bytesReceived')) / (after.at - before.at),
    };
  };
}
