export interface Sight {
  type: 'live' | 'dark' | 'still';
  height: number;
  framesPerSecond: number;
}

const EVERY_MS = 1500;
const SIZE = 16;
/** Out of 255. Nothing in a covered lens's picture is brighter. */
const DARK = 24;

/** Says again and again what a camera's player shows, until the returned function is called. */
export function lookAt(video: HTMLVideoElement, onSight: (sight: Sight) => void): () => void {
  const brush = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true });
  let frames = 0;
  const count = () => {
    frames++;
    request = video.requestVideoFrameCallback(count);
  };
  let request = video.requestVideoFrameCallback(count);
  const timer = setInterval(() => {
    brush?.drawImage(video, 0, 0, SIZE, SIZE);
    const lit = brush
      ?.getImageData(0, 0, SIZE, SIZE)
      .data.some((value, index) => index % 4 < 3 && value > DARK);
    const type = frames === 0 ? 'still' : lit ? 'live' : 'dark';
    onSight({ type, height: video.videoHeight, framesPerSecond: (1000 * frames) / EVERY_MS });
    frames = 0;
  }, EVERY_MS);
  return () => {
    clearInterval(timer);
    video.cancelVideoFrameCallback(request);
  };
}
