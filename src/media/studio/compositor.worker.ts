import { FRAME_MS, paint } from './paint';
import type { Tile } from './shots';

export type Order =
  | {
      type: 'start';
      width: number;
      height: number;
      inputs: (ReadableStream<VideoFrame> | null)[];
      output: WritableStream<VideoFrame>;
    }
  | { type: 'arrange'; tiles: readonly Tile[] };

const latest = new Map<number, VideoFrame>();
let tiles: readonly Tile[] = [];
let changed = false;

function start({ width, height, inputs, output }: Order & { type: 'start' }): void {
  const context = new OffscreenCanvas(width, height).getContext('2d', { alpha: false });
  if (!context) throw new Error('The browser gave no 2D canvas');
  inputs.forEach((input, camera) => {
    const write = (frame: VideoFrame) => {
      latest.get(camera)?.close();
      latest.set(camera, frame);
      changed = true;
    };
    // The pipe ends, with an error or without, when its camera does.
    input?.pipeTo(new WritableStream({ write })).catch(() => undefined);
  });
  const writer = output.getWriter();
  setInterval(() => {
    // A frame that the encoder is not ready for is skipped, not queued.
    if (!changed || !writer.desiredSize || writer.desiredSize < 0) return;
    changed = false;
    paint(context, tiles, (camera) => {
      const image = latest.get(camera);
      return image && { image, width: image.displayWidth, height: image.displayHeight };
    });
    const frame = new VideoFrame(context.canvas, { timestamp: Math.round(performance.now() * 1000) });
    writer.write(frame).catch(() => frame.close());
  }, FRAME_MS);
}

self.onmessage = ({ data }: MessageEvent<Order>) => {
  if (data.type === 'start') start(data);
  else tiles = data.tiles;
};
