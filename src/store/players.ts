/** The elements that show remote pictures, for what has to know how large they are. */

/** A picture may be stretched this much before a larger one is asked for. */
const TOLERANCE = 1.15;
/** Heights are rounded up to these, so that a resize is seldom worth a message. */
const STEPS = [90, 180, 270, 360, 540, 720, 1080];

const mids = new Map<HTMLVideoElement, string>();

/** Returns the function that takes it off the list. */
export function addPlayer(video: HTMLVideoElement, mid: string): () => void {
  mids.set(video, mid);
  return () => void mids.delete(video);
}

/** In device pixels. The element may be in the window of another monitor. */
function heightOf(video: HTMLVideoElement): number {
  const view = video.ownerDocument.defaultView ?? window;
  const fit = view.getComputedStyle(video).objectFit === 'cover' ? Math.max : Math.min;
  const aspect = video.videoWidth / video.videoHeight || 16 / 9;
  return fit(video.clientHeight, video.clientWidth / aspect) * view.devicePixelRatio;
}

export function tileHeights(): Map<string, number> {
  const heights = new Map<string, number>();
  for (const [video, mid] of mids) {
    const height = heightOf(video);
    heights.set(mid, STEPS.find((step) => step * TOLERANCE >= height) ?? Infinity);
  }
  return heights;
}

/** The presentation, or else the largest picture, nearest the middle of the wall. */
export function mainPlayer(): HTMLVideoElement | undefined {
  const shown = [...mids.keys()].filter((video) => heightOf(video) > 0);
  const tallest = Math.max(...shown.map(heightOf));
  const large = shown.filter((video) => heightOf(video) * TOLERANCE >= tallest);
  return shown.find(({ dataset }) => 'presentation' in dataset) ?? large[Math.floor((large.length - 1) / 2)];
}
