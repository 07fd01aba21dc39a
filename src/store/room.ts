/** The measured room that this site is, if it has one. */
import { create } from 'zustand';
import type { Room } from '../room/model';

const ROOM_KEY = 'triptych.room';
const UNREADABLE_KEY = 'triptych.room.unreadable';

export interface RoomState {
  room: Room | null;
  /** An adopted room comes from the server, and is never written to this browser. */
  origin: 'none' | 'loading' | 'saved' | 'adopted';
  /** Why the saved room could not be read. */
  fault: string | null;
}

export const useRoom = create<RoomState>(() => ({ room: null, origin: 'none', fault: null }));

function savedText(): string | null {
  try {
    return localStorage.getItem(ROOM_KEY);
  } catch {
    return null;
  }
}

/** The reader is fetched only where there is a room to read. */
export async function loadRoom(): Promise<void> {
  const text = savedText();
  if (text === null || useRoom.getState().origin !== 'none') return;
  useRoom.setState({ origin: 'loading' });
  const loaded = await import('../room/file')
    .then(({ readRoom }): Partial<RoomState> => ({ room: readRoom(text), origin: 'saved' }))
    .catch((error: Error): Partial<RoomState> => ({ origin: 'none', fault: error.message }));
  if (useRoom.getState().origin === 'loading') useRoom.setState(loaded);
}

/** Uses a room without saving it. */
export function adoptRoom(room: Room): void {
  useRoom.setState({ room, origin: 'adopted' });
}

/** Saves and uses a room, or forgets it. Where the browser refuses, nothing changes and the result is false. */
export function saveRoom(room: Room | null): boolean {
  try {
    if (useRoom.getState().fault) localStorage.setItem(UNREADABLE_KEY, savedText() ?? '');
    if (room) localStorage.setItem(ROOM_KEY, JSON.stringify(room));
    else localStorage.removeItem(ROOM_KEY);
  } catch {
    return false;
  }
  useRoom.setState({ room, origin: room ? 'saved' : 'none', fault: null });
  return true;
}

export { deviceHealth, type DeviceHealth } from './device-health';
