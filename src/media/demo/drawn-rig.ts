import { captureCanvas, createCanvas } from '../canvas';
import { widthFor, type Rig, type RigPlan, type Role, type Slot } from '../rig';
import { startTicker } from '../ticker';
import { box, ROOM_WIDTH, SLICE, type Context } from './brush';
import { BAND_HEIGHT, CAMERA_COLOURS, CAMERA_SHARE, siteColour, siteHue, TURN_SECONDS } from './marks';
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

const countOf = ({ places }: RigPlan, role: Role) => places.filter((place) => place.role === role).length;
const camerasIn = (plan: RigPlan) => (plan.cameraOff ? 0 : countOf(plan, 'camera'));

/** Cameras that each show a slice of one drawn room, and a voice that moves from seat to seat. */
export class DrawnRig implements Rig {
  #plan: RigPlan | null = null;
  #cameras: Camera[] = [];
  #people: Sitter[] = [];
  #sound = openTestSound(0);
  readonly #stopTicker = startTicker(1000 / FRAME_RATE, () => this.#drawFrame());

  constructor(private readonly onChange: (slots: Slot[]) => void) {}

  update(plan: RigPlan): void {
    const previous = this.#plan;
    this.#plan = plan;
    const cameras = camerasIn(plan);
    const microphones = plan.cameraMicrophones ? countOf(plan, 'camera') : countOf(plan, 'microphone');
    const resized = cameras !== this.#cameras.length || plan.height !== previous?.height;
    const reseated = microphones !== this.#sound.tracks.length;
    if (resized) this.#buildCameras(cameras, plan.height);
    if (resized || plan.name !== previous.name || plan.user !== previous.user) this.#drawBackdrops(plan);
    if (reseated) {
      this.#sound.close();
      this.#sound = openTestSound(microphones);
    }
    if (!resized && !reseated) return;
    const slots = (role: Role, tracks: MediaStreamTrack[]) =>
      tracks.map((track, index): Slot => ({ role, index, track, status: 'ready' }));
    this.onChange([
      ...slots(
        'camera',
        this.#cameras.map(({ track }) => track),
      ),
      ...slots('microphone', this.#sound.tracks),
    ]);
  }

  close(): void {
    this.#stopTicker();
    this.#sound.close();
    this.#cameras.forEach(({ track }) => track.stop());
  }

  #buildCameras(cameras: number, height: number): void {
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
    const turn = Math.floor(seconds / TURN_SECONDS);
    const seats = this.#sound.tracks.length;
    this.#sound.speak(turn % seats);
    const heard = this.#cameras[Math.floor((((turn % seats) + 0.5) * this.#cameras.length) / seats)];
    const near = this.#people.filter(({ x }) => heard && x > heard.left && x < heard.left + SLICE.width);
    const talker = near[Math.floor(turn / seats) % near.length];
    for (const { backdrop, picture, left } of this.#cameras) {
      const inView = this.#people.filter(({ x }) => x > left - 50 && x < left + SLICE.width + 50);
      picture.drawImage(backdrop.canvas, 0, 0);
      inRoom(picture, left, () =>
        drawMotion(picture, inView, seconds, ROOM_WIDTH / 2 - reach, ROOM_WIDTH / 2 + reach, talker),
      );
    }
  }
}
