/** Chromium's frame streams, which the DOM types do not have yet. */
export interface FrameStreams {
  MediaStreamTrackProcessor?: new (init: { track: MediaStreamTrack }) => {
    readable: ReadableStream<VideoFrame>;
  };
  MediaStreamTrackGenerator?: new (init: {
    kind: 'video';
  }) => MediaStreamTrack & { writable: WritableStream<VideoFrame> };
}

const FIRST_FRAME_MS = 1000;

/**
 * A track of the camera that WebRTC can encode. Chromium shows 16-bit grey cameras, its own second test
 * camera among them, but silently sends nothing of them, so their frames are redrawn. Stopping the
 * returned track releases the camera.
 */
export async function encodable(camera: MediaStreamTrack): Promise<MediaStreamTrack> {
  const { MediaStreamTrackProcessor: Processor, MediaStreamTrackGenerator: Generator } =
    globalThis as FrameStreams;
  if (!Processor || !Generator) return camera;

  const sample = camera.clone();
  const timer = setTimeout(() => void reader.cancel(), FIRST_FRAME_MS);
  const reader = new Processor({ track: sample }).readable.getReader();
  const { value: first } = await reader.read();
  const unknownFormat = first?.format === null;
  clearTimeout(timer);
  first?.close();
  sample.stop();
  const context = new OffscreenCanvas(1, 1).getContext('2d', { alpha: false });
  if (!unknownFormat || !context) return camera;

  const redraw = new TransformStream<VideoFrame, VideoFrame>({
    transform(frame, output) {
      const { canvas } = context;
      if (canvas.width !== frame.displayWidth)
        Object.assign(canvas, { width: frame.displayWidth, height: frame.displayHeight });
      context.drawImage(frame, 0, 0);
      output.enqueue(new VideoFrame(canvas, { timestamp: frame.timestamp }));
      frame.close();
    },
  });
  const redrawn = new Generator({ kind: 'video' });
  // The pipe ends, with an error or without, when either track does.
  void new Processor({ track: camera }).readable
    .pipeThrough(redraw)
    .pipeTo(redrawn.writable)
    .catch(() => undefined);
  const stop = redrawn.stop.bind(redrawn);
  redrawn.stop = () => {
    camera.stop();
    stop();
  };
  return redrawn;
}
