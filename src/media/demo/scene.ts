import { at, box, fade, oval, ROOM_WIDTH, shape, type Context } from './brush';
import { drawBody, drawHands, drawHead, type Sitter } from './people';

function drawLandscape(c: Context, hue: number): void {
  box(c, fade(c, 20, 220, [`hsl(${205 + (hue % 50)} 48% 42%)`, '#c98fa0', '#fbcf9a']), 0, 0, ROOM_WIDTH, 230);
  oval(c, '#fff1cf33', 1290, 128, 46);
  oval(c, '#fff1cf', 1290, 128, 26);
  ['#9a7fa6', '#6f6794', '#4a4f78'].forEach((colour, range) => {
    let ridge = 'M0 240';
    for (let x = 0; x <= ROOM_WIDTH; x += 8) {
      const swell = Math.sin(x / (150 + range * 45) + hue + range * 2) * 18 + Math.sin(x / 53 + range) * 5;
      ridge += `L${x} ${140 + range * 27 + swell}`;
    }
    shape(c, colour, `${ridge}V240Z`);
  });
}

function drawPlant(c: Context, x: number): void {
  for (let leaf = -3; leaf <= 3; leaf++) {
    at(c, x, 256, leaf * 0.24, () => oval(c, leaf % 2 ? '#2f7355' : '#43916a', 0, -62, 10, 60));
  }
  shape(c, '#d8cbb8', `M${x - 28} 246h56l-8 66h-40Z`);
}

/** Everything that stands still. It is drawn once. */
export function drawRoom(c: Context, name: string, hue: number, people: Sitter[]): void {
  const wall = `hsl(${hue} 14% 21%)`;
  drawLandscape(c, hue);
  box(c, wall, 0, 0, ROOM_WIDTH, 22);
  box(c, fade(c, 222, 360, [wall, '#14151c']), 0, 222, ROOM_WIDTH, 140);
  box(c, '#ffffff22', 0, 222, ROOM_WIDTH, 4);
  for (const x of [0, ROOM_WIDTH - 70]) box(c, wall, x, 0, 70, 226);
  for (const x of [355, 735, 1185, 1565]) {
    box(c, wall, x - 3, 0, 6, 224);
    oval(c, '#ffe9b8', x, 58, 9);
    shape(c, '#1b1e29', `M${x - 28} 58q2 -24 28 -24t28 24Z`);
  }
  drawPlant(c, 72);
  drawPlant(c, ROOM_WIDTH - 72);

  c.font = '600 26px "Inter Variable", system-ui, sans-serif';
  c.textAlign = 'center';
  const width = Math.min(340, c.measureText(name).width);
  box(c, '#1b1e29', ROOM_WIDTH / 2 - width / 2 - 22, 14, width + 44, 52, 12);
  c.fillStyle = '#fbf3e4';
  c.fillText(name, ROOM_WIDTH / 2, 50, 340);

  people.forEach((sitter) => drawBody(c, sitter));
  shape(c, fade(c, 276, 340, ['#c79763', '#94653d']), 'M20 360L110 290Q960 266 1810 290L1900 360Z');
  people.forEach((sitter) => drawHands(c, sitter));
}

const FLIGHT_SPEED = 190;
const flightHeight = (x: number) => 92 + Math.sin(x / 130) * 17;

/** Heads, and a paper plane that crosses every camera from `left` to `right`. */
export function drawMotion(
  c: Context,
  people: Sitter[],
  seconds: number,
  left: number,
  right: number,
  talker?: Sitter,
): void {
  const x = left - 20 + ((seconds * FLIGHT_SPEED) % (right - left + 120));
  people.forEach((sitter) => drawHead(c, sitter, seconds, x, sitter === talker));
  for (let dot = 1; dot <= 14; dot++) {
    const behind = x - 22 - dot * 16;
    oval(c, `rgb(255 255 255 / ${0.75 - dot * 0.05})`, behind, flightHeight(behind), 2.2);
  }
  at(c, x, flightHeight(x), Math.cos(x / 130) * 0.2, () => {
    shape(c, '#c9d2e6', 'M30 0L-18 16L-14 2Z');
    shape(c, '#ffffff', 'M30 0L-28 -16L-14 2L-28 8Z');
  });
}
