import type { Locator } from '@playwright/test';

export type Rgb = [red: number, green: number, blue: number];

/** A part of a picture, in fractions of its width and height. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Picture {
  capture: string | undefined;
  label: string | undefined;
  presentation: boolean;
  /** The index of the virtual screen that holds the element. */
  screen: number | undefined;
  /** The decoded size; 0 before the first frame. */
  width: number;
  height: number;
  /** Frames decoded for this element so far. */
  frames: number;
  /** Whether the element is rendered and not wholly transparent. */
  visible: boolean;
  /** The median colour of the region, which small drawn details do not shift. */
  colour: Rgb;
}

const WHOLE: Region = { x: 0, y: 0, width: 1, height: 1 };

/** What these `<video>` elements show at this moment, from left to right on the page. */
export function readPictures(videos: Locator, region = WHOLE): Promise<Picture[]> {
  return videos.evaluateAll((elements: HTMLVideoElement[], { x, y, width, height }) => {
    const SIZE = 32;
    const left = (video: HTMLVideoElement) => video.getBoundingClientRect().left;
    return elements
      .toSorted((a, b) => left(a) - left(b))
      .map((video) => {
        const { videoWidth: w, videoHeight: h } = video;
        const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true });
        if (!context) throw new Error('No 2D canvas');
        if (w > 0) context.drawImage(video, x * w, y * h, width * w, height * h, 0, 0, SIZE, SIZE);
        const { data } = context.getImageData(0, 0, SIZE, SIZE);
        const median = (channel: number) =>
          data.filter((_, i) => i % 4 === channel).sort()[SIZE ** 2 / 2] ?? 0;
        const screen = video.closest<HTMLElement>('[data-screen]')?.dataset.screen;
        return {
          capture: video.dataset.capture,
          label: video.dataset.label,
          presentation: 'presentation' in video.dataset,
          screen: screen === undefined ? undefined : Number(screen),
          width: w,
          height: h,
          frames: video.getVideoPlaybackQuality().totalVideoFrames,
          visible: video.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
          colour: [median(0), median(1), median(2)] satisfies Rgb,
        };
      });
  }, region);
}

/** The name of the nearest colour in the palette, or undefined if none is near enough. */
export function nameColour<Name extends string>(
  colour: Rgb | undefined,
  palette: Record<Name, Rgb>,
  tolerance = 40,
): Name | undefined {
  if (!colour) return undefined;
  const distance = (name: Name) => Math.hypot(...colour.map((value, i) => value - (palette[name][i] ?? 0)));
  return (Object.keys(palette) as Name[])
    .filter((name) => distance(name) <= tolerance)
    .sort((a, b) => distance(a) - distance(b))[0];
}
