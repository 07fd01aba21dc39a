/** A measured room. Lengths are millimetres from the floor at the middle of the screen wall. */
import * as z from 'zod/mini';
import { CAMERA_NAMES, middleOf } from '../clue/survey';

export const ROOM_VERSION = 1;
export const LIMITS = { cameras: 3, microphones: 3, screens: 6, people: 24, name: 64, length: 100_000 };

export const PATTERNS = ['omni', 'cardioid', 'hyper-cardioid', 'shotgun'] as const;
/** RFC 8845 §7.1.1.11, which allows others too. */
export const ROLES = [
  'attendee',
  'chair',
  'vice-chair',
  'presenter',
  'minute taker',
  'observer',
  'translator',
  'timekeeper',
] as const;

function length(min: number) {
  const error = `must be a number of millimetres from ${min} to ${LIMITS.length}`;
  return z.number(error).check(z.gte(min, error), z.lte(LIMITS.length, error));
}

function words(min: number, max: number) {
  const error = `must be one line of text, of ${min} to ${max} characters`;
  return z
    .string(error)
    .check(
      z.trim(),
      z.minLength(min, error),
      z.maxLength(max, error),
      z.regex(/^[^\p{Cc}\p{Cs}\uFFFE\uFFFF]*$/u, error),
    );
}

function list<Item extends z.ZodMiniType>(item: Item, min: number, max: number) {
  const error = `must be a list of ${min} to ${max} entries`;
  return z.array(item, error).check(z.minLength(min, error), z.maxLength(max, error));
}

const fields = <Shape extends z.core.$ZodLooseShape>(shape: Shape) =>
  z.strictObject(shape, 'must be an object');
const choice = <const Values extends readonly string[]>(values: Values) =>
  z.enum(values, `must be one of ${values.join(', ')}`);

const coordinate = length(-LIMITS.length);
const point = fields({ x: coordinate, y: coordinate, z: coordinate });
const COUNT = 'must be a whole number from 0';
const TAG = 'must be a language tag such as en or pt-BR';

const device = z.optional(
  fields({
    label: words(0, 256),
    id: z.optional(words(0, 256)),
    group: z.optional(words(0, 256)),
    order: z.optional(z.int(COUNT).check(z.gte(0, COUNT))),
  }),
);

const area = fields({
  left: coordinate,
  right: coordinate,
  bottom: coordinate,
  top: coordinate,
  distance: coordinate,
}).check(
  z.refine(({ left, right }) => right > left, { path: ['right'], error: 'must be greater than left' }),
  z.refine(({ bottom, top }) => top > bottom, { path: ['top'], error: 'must be greater than bottom' }),
);

const camera = fields({ device, position: point, area });
const screen = fields({ width: length(50), height: length(50), bezel: length(0), bottom: length(0) });
const microphone = fields({
  device,
  position: point,
  aim: z.optional(point),
  pattern: z.optional(choice(PATTERNS)),
});
const person = fields({
  name: words(1, LIMITS.name),
  role: z._default(words(1, LIMITS.name), 'attendee'),
  x: coordinate,
  y: coordinate,
});
const pair = z.tuple([choice(CAMERA_NAMES), choice(CAMERA_NAMES)], 'must be a list of two cameras');

export const RoomSchema = fields({
  version: z.literal(ROOM_VERSION, `must be ${ROOM_VERSION}`),
  name: z._default(words(0, LIMITS.name), ''),
  language: z.optional(
    z.string(TAG).check(z.maxLength(35, TAG), z.regex(/^[a-z]{2,8}(-[a-z\d]{1,8})*$/i, TAG)),
  ),
  width: length(500),
  depth: length(500),
  eyeHeight: z._default(length(100), 1200),
  screens: list(screen, 1, LIMITS.screens),
  cameras: list(camera, 0, LIMITS.cameras),
  overview: z.optional(camera),
  document: z.optional(fields({ device })),
  microphones: list(microphone, 0, LIMITS.microphones),
  speaker: device,
  people: z._default(list(person, 0, LIMITS.people), []),
  exclusive: z._default(list(pair, 0, 10), []),
}).check(
  z.superRefine((room, context) => {
    const refuse = (message: string, ...path: (string | number)[]) =>
      context.addIssue({ code: 'custom', message, path });
    room.cameras.forEach(({ area }, index) => {
      const before = room.cameras[index - 1];
      if (before && middleOf(area) <= middleOf(before.area))
        refuse('must lie to the right of that of the camera before it', 'cameras', index, 'area');
    });
    room.exclusive.forEach((names, index) => {
      const absent = names.find((name) => !cameraNames(room).includes(name));
      if (absent) refuse(`names ${absent}, which the room does not have`, 'exclusive', index);
      else if (names[0] === names[1]) refuse('must name two different cameras', 'exclusive', index);
    });
  }),
);

export type Room = z.infer<typeof RoomSchema>;

export function cameraNames(room: { cameras: readonly unknown[]; overview?: unknown; document?: unknown }) {
  return CAMERA_NAMES.filter((name, index) =>
    name === 'overview' || name === 'document' ? room[name] : index < room.cameras.length,
  );
}
