import { at, box, oval, shape, type Context } from './brush';

export interface Sitter {
  x: number;
  seat: number;
  skin: string;
  hair: string;
  shirt: string;
  style: 'short' | 'long' | 'bun' | 'curls';
}

const SEATS = [230, 480, 820, 1100, 1440, 1690];

const LOOKS: Omit<Sitter, 'x' | 'seat'>[] = [
  { skin: '#f0c3a0', hair: '#7a3f24', shirt: '#3f8f8a', style: 'long' },
  { skin: '#8d5a3b', hair: '#1c1517', shirt: '#e2b04a', style: 'short' },
  { skin: '#e8b68c', hair: '#231d26', shirt: '#d9695f', style: 'bun' },
  { skin: '#f3cdb0', hair: '#a9a6ad', shirt: '#4a6fb5', style: 'short' },
  { skin: '#a56c47', hair: '#251a1a', shirt: '#e9e2d6', style: 'curls' },
  { skin: '#d9a279', hair: '#3a2820', shirt: '#8468b8', style: 'long' },
];

/** Each site seats the same people in its own order. */
export function seatPeople(seed: number): Sitter[] {
  return LOOKS.map((look, i) => {
    const seat = (i + seed) % SEATS.length;
    return { ...look, seat, x: SEATS[seat] ?? 0 };
  });
}

export function drawBody(c: Context, { x, skin, shirt }: Sitter): void {
  at(c, x, 0, 0, () => {
    box(c, '#1b1e29', -52, 178, 104, 130, 24);
    shape(c, shirt, 'M-66 310L-59 236Q-55 208 -16 202H16Q55 208 59 236L66 310Z');
    shape(c, '#00000022', 'M-43 244L-39 310H-46ZM43 244L39 310H46Z');
    box(c, skin, -11, 180, 22, 34, 11);
    box(c, '#00000020', -11, 180, 22, 21, 6);
  });
}

export function drawHands(c: Context, { x, seat, skin, shirt }: Sitter): void {
  at(c, x, 0, 0, () => {
    for (const side of [-1, 1]) {
      oval(c, shirt, side * 45, 288, 24, 11, side * -0.3);
      oval(c, skin, side * 19, 295, 12, 8);
    }
    if (seat % 2) {
      box(c, '#f3efe6', 78, 282, 18, 22, 4);
      oval(c, '#4a2c1c', 87, 285, 7, 2);
    } else {
      box(c, '#c6cbd6', -42, 258, 84, 52, 5);
      box(c, '#9aa1b1', -48, 308, 96, 4, 2);
      oval(c, '#eef1f6', 0, 284, 5);
    }
  });
}

/** Eyes follow `gaze`, a place along the room. */
export function drawHead(c: Context, sitter: Sitter, seconds: number, gaze: number, talking: boolean): void {
  const { x, seat, skin, hair, style } = sitter;
  const look = Math.max(-4, Math.min(4, (gaze - x) / 60));
  const blinking = (seconds + seat * 0.7) % 4.3 < 0.14;
  at(c, x, 192, Math.sin(seconds * 0.9 + seat * 2) * 0.05 + look * 0.012, () => {
    if (style === 'long') shape(c, hair, 'M-32 -36Q-38 10 -30 22H-12V-8H12V22H30Q38 10 32 -36Z');
    if (style === 'bun') oval(c, hair, 0, -72, 13);
    oval(c, hair, 0, -40, style === 'curls' ? 39 : 31, style === 'curls' ? 37 : 29);
    oval(c, skin, 0, -29, 26, 31);
    shape(c, hair, 'M-28 -34Q-28 -66 2 -64Q29 -63 28 -34Q20 -44 12 -51Q-8 -42 -28 -34Z');
    for (const side of [-1, 1]) oval(c, '#2a1f24', side * 10 + look, -29, 2.5, blinking ? 0.6 : 3);
    if (talking) oval(c, '#7a2f35', look, -12, 5.5, 1.5 + 2.8 * Math.abs(Math.sin(seconds * 8)));
    else shape(c, '#7a2f35', `M${look - 8} -15q8 9 16 0q-8 4 -16 0Z`);
  });
}
