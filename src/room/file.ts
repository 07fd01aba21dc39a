/** Room files: the project's own JSON, and RFC 8846 `clueInfo` documents. */
import { excerpt } from '../xml/syntax';
import { roomFromClueInfo } from './clue-info';
import { decodeText } from './decode';
import { RoomError } from './error';
import { ROOM_VERSION, RoomSchema, type Room } from './model';

export { RoomError, RoomSchema, type Room };

export const MAX_ROOM_BYTES = 512 * 1024;

const fieldOf = (path: readonly PropertyKey[]) =>
  path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${excerpt(String(key))}`))
    .join('')
    .replace(/^\./, '');

/** Checks a JSON value. Throws a `RoomError` that names the first field at fault. */
export function parseRoom(value: unknown): Room {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    throw new RoomError('', 'a room must be a JSON object');
  if ('version' in value && typeof value.version === 'number' && value.version > ROOM_VERSION)
    throw new RoomError('version', `is ${value.version}: the room was saved by a newer Triptych`);
  const result = RoomSchema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  if (issue?.code === 'unrecognized_keys')
    throw new RoomError(fieldOf([...issue.path, ...issue.keys.slice(0, 1)]), 'is not a known field');
  throw new RoomError(fieldOf(issue?.path ?? []), issue?.message ?? 'is not valid');
}

/** Reads a file of either format, or throws a `RoomError`. */
export function readRoom(file: Uint8Array | string): Room {
  if (file.length > MAX_ROOM_BYTES)
    throw new RoomError('', `the file is larger than the limit of ${MAX_ROOM_BYTES / 1024} kB`);
  const text = (typeof file === 'string' ? file : decodeText(file)).trim();
  if (!text) throw new RoomError('', 'the file is empty');
  return parseRoom(text.startsWith('<') ? roomFromClueInfo(text) : parseJson(text));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new RoomError(
      '',
      `the file is neither JSON nor XML: ${(error as SyntaxError).message.replace(/\s+/g, ' ')}`,
    );
  }
}

export const writeRoom = (room: Room): string => `${JSON.stringify(room, null, 2)}\n`;
