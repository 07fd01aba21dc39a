import { captureCanvas, createCanvas } from '../canvas';
import { widthFor, type Rig, type RigPlan, type RigState } from '../rig';
import { startTicker } from '../ticker';
import { box, ROOM_WIDTH, SLICE, type Context } from './brush';
import { BAND_HEIGHT, CAMERA_COLOURS, CAMERA_SHARE, siteColour, siteHue } from './marks';
import { seatPeople, type Sitter } from './people';
import { drawMotion, drawRoom } from './scene';
import { openTestSound } from './test-sound';

const FRAME_RATE = 15;

interface Camera {
  backdrop: Context;
  picture: Context;
  track: MediaStreamTrack;
  /** Where in the room its slice begins. */
  left: number;
}

function inRoom(c: Context, left: number, draw: () => void): void {
  c.save();
  c.scale(c.canvas.width / SLICE.width, c.canvas.height / SLICE.height);
  c.translate(-left, 0);
  draw();
  c.restore();
}

function drawBand(c: Context, index: number, user: string): void {
  const { width, height } = c.canvas;
  const top = Math.floor(height * (1 - BAND_HEIGHT));
  box(c, `rgb(${CAMERA_COLOURS[index]?.join(' ')})`, 0, top, width, height);
  box(c, `rgb(${siteColour(user).join(' ')})`, Math.round(width * CAMERA_SHARE), top, width, height);
}

/** Cameras that each show a slice of one drawn room, and a test sound. */
export class DrawnRig implements Rig {
  #plan: RigPlan | null = null;
  #cameras: Camera[] = [];
  #people: Sitter[] = [];
  readonly #sound = openTestSound();
  readonly #stopTicker = startTicker(1000 / FRAME_RATE, () => this.#drawFrame());

  constructor(private readonly onChange: (state: RigState) => void) {}

  update(plan: RigPlan): void {
    const previous = this.#plan;
    this.#plan = plan;
    const resized = plan.cameras !== previous?.cameras || plan.height !== previous.height;
    if (resized) this.#buildCameras(plan);
    if (resized || plan.name !== previous.name || plan.user !== previous.user) this.#drawBackdrops(plan);
    if (!resized) return;
    this.onChange({
      cameras: this.#cameras.map(({ track }) => track),
      cameraStatus: 'ready',
      microphone: this.#sound.track,
      microphoneStatus: 'ready',
    });
  }

  close(): void {
    this.#stopTicker();
    this.#sound.close();
    this.#cameras.forEach(({ track }) => track.stop());
  }

  #buildCameras({ cameras, height }: RigPlan): void {
    this.#cameras.forEach(({ track }) => track.stop());
    this.#cameras = Array.from({ length: cameras }, (_, index) => {
      const picture = createCanvas(widthFor(height), height);
      const left = ROOM_WIDTH / 2 + (index - cameras / 2) * SLICE.width;
      return {
        backdrop: createCanvas(widthFor(height), height),
        picture,
        track: captureCanvas(picture),
        left,
      };
    });
  }

  #drawBackdrops({ name, user }: RigPlan): void {
    const hue = siteHue(user);
    this.#people = seatPeople(hue);
    this.#cameras.forEach(({ backdrop, left }, index) => {
      inRoom(backdrop, left, () => drawRoom(backdrop, name, hue, this.#people));
      drawBand(backdrop, index, user);
    });
    this.#drawFrame();
  }

  #drawFrame(): void {
    const seconds = performance.now() / 1000;
    const reach = (this.#cameras.length * SLICE.width) / 2;
    for (const { backdrop, picture, left } of this.#cameras) {
      const inView = this.#people.filter(({ x }) => x > left - 50 && x < left + SLICE.width + 50);
      picture.drawImage(backdrop.canvas, 0, 0);
      inRoom(picture, left, () =>
        drawMotion(picture, inView, seconds, ROOM_WIDTH / 2 - reach, ROOM_WIDTH / 2 + reach),
      );
    }
  }
}
