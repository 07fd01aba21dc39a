import type { Tile } from './shots';

export const FRAME_MS = 1000 / 30;

export interface Picture {
  image: CanvasImageSource;
  width: number;
  height: number;
}

/** Draws one frame. A picture of another shape than its tile is cropped, never stretched. */
export function paint(
  context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D,
  tiles: readonly Tile[],
  pictureOf: (camera: number) => Picture | undefined,
): void {
  const { width, height } = context.canvas;
  context.fillRect(0, 0, width, height);
  for (const tile of tiles) {
    const picture = pictureOf(tile.camera);
    if (!picture?.width) continue;
    const [x, y] = [Math.round(tile.x * width), Math.round(tile.y * height)];
    const [w, h] = [Math.ceil(tile.width * width), Math.ceil(tile.height * height)];
    const scale = Math.min(picture.width / w, picture.height / h);
    const [left, top] = [(picture.width - w * scale) / 2, (picture.height - h * scale) / 2];
    // An inset gets a dark edge.
    if (tile.height < 1) context.fillRect(x - 2, y - 2, w + 4, h + 4);
    context.drawImage(picture.image, left, top, w * scale, h * scale, x, y, w, h);
  }
}
