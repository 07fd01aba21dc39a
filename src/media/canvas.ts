export function createCanvas(width: number, height: number, alpha = false): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { alpha });
  if (!context) throw new Error('The browser gave no 2D canvas');
  return context;
}

/** A track with one frame for each time that the canvas is drawn on. */
export function captureCanvas({ canvas }: CanvasRenderingContext2D): MediaStreamTrack {
  const [track] = canvas.captureStream().getVideoTracks();
  if (!track) throw new Error('The browser cannot capture a canvas');
  return track;
}
