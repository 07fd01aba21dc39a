import { captureCanvas, createCanvas } from './canvas';
import { startTicker } from './ticker';

/** Black frames keep coming, since a single one could be lost. */
export function openBlackTrack(): { track: MediaStreamTrack; close(): void } {
  const context = createCanvas(320, 180);
  const track = captureCanvas(context);
  const stop = startTicker(200, () => context.fillRect(0, 0, 320, 180));
  return {
    track,
    close() {
      stop();
      track.stop();
    },
  };
}
