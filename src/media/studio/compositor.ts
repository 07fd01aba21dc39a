import { captureCanvas, createCanvas } from '../canvas';
import type { FrameStreams } from '../encodable';
import { startTicker } from '../ticker';
import type { Order } from './compositor.worker';
import { FRAME_MS, paint } from './paint';
import type { Tile } from './shots';

export interface Composition {
  track: MediaStreamTrack;
  arrange(tiles: readonly Tile[]): void;
  close(): void;
}

type Cameras = readonly (MediaStreamTrack | null)[];

/** Draws cameras into one track. A worker's clock paces it, so a hidden tab does not slow it down. */
export function compose(cameras: Cameras, width: number, height: number): Composition {
  return inWorker(cameras, width, height) ?? inPage(cameras, width, height);
}

function inWorker(cameras: Cameras, width: number, height: number): Composition | undefined {
  const { MediaStreamTrackProcessor: Processor, MediaStreamTrackGenerator: Generator } =
    globalThis as FrameStreams;
  if (!Processor || !Generator) return undefined;
  const worker = new Worker(new URL('./compositor.worker.ts', import.meta.url), { type: 'module' });
  // Stopping a copy detaches the processor, and leaves the camera running.
  const copies = cameras.map((camera) => camera?.clone());
  const inputs = copies.map((track) => (track ? new Processor({ track }).readable : null));
  const track = new Generator({ kind: 'video' });
  const start: Order = { type: 'start', width, height, inputs, output: track.writable };
  worker.postMessage(start, [...inputs.filter((input) => input !== null), track.writable]);
  return {
    track,
    arrange: (tiles) => worker.postMessage({ type: 'arrange', tiles } satisfies Order),
    close() {
      [track, ...copies].forEach((each) => each?.stop());
      worker.terminate();
    },
  };
}

function inPage(cameras: Cameras, width: number, height: number): Composition {
  const context = createCanvas(width, height);
  const track = captureCanvas(context);
  const players = cameras.map((camera) => {
    if (!camera) return undefined;
    const video = document.createElement('video');
    Object.assign(video, { muted: true, playsInline: true, srcObject: new MediaStream([camera]) });
    // A muted video may always play; this fails only when it is closed first.
    video.play().catch(() => undefined);
    return video;
  });
  let tiles: readonly Tile[] = [];
  const stop = startTicker(FRAME_MS, () =>
    paint(context, tiles, (camera) => {
      const image = players[camera];
      return image && { image, width: image.videoWidth, height: image.videoHeight };
    }),
  );
  return {
    track,
    arrange: (next) => (tiles = next),
    close() {
      stop();
      track.stop();
      for (const video of players) if (video) video.srcObject = null;
    },
  };
}
