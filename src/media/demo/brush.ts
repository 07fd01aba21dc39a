/** The scene is drawn in units in which one camera sees 640 by 360. */
export const SLICE = { width: 640, height: 360 };
export const ROOM_WIDTH = 3 * SLICE.width;

export type Context = CanvasRenderingContext2D;
type Fill = string | CanvasGradient;

export function box(c: Context, fill: Fill, x: number, y: number, w: number, h: number, radius = 0): void {
  c.fillStyle = fill;
  c.beginPath();
  c.roundRect(x, y, w, h, radius);
  c.fill();
}

export function oval(c: Context, fill: Fill, x: number, y: number, rx: number, ry = rx, turn = 0): void {
  c.fillStyle = fill;
  c.beginPath();
  c.ellipse(x, y, rx, ry, turn, 0, 2 * Math.PI);
  c.fill();
}

/** Fills an SVG path. */
export function shape(c: Context, fill: Fill, path: string): void {
  c.fillStyle = fill;
  c.fill(new Path2D(path));
}

export function fade(c: Context, top: number, bottom: number, colours: string[]): CanvasGradient {
  const gradient = c.createLinearGradient(0, top, 0, bottom);
  colours.forEach((colour, i) => gradient.addColorStop(i / (colours.length - 1), colour));
  return gradient;
}

export function at(c: Context, x: number, y: number, turn: number, draw: () => void): void {
  c.save();
  c.translate(x, y);
  c.rotate(turn);
  draw();
  c.restore();
}
