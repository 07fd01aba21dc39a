import * as z from 'zod/mini';
import type { DeviceRef } from '../room/devices';

export const ROOM_SIZES = ['single', 'dual', 'triple'] as const;
export type RoomSize = (typeof ROOM_SIZES)[number];
export const camerasIn = (room: RoomSize): number => ROOM_SIZES.indexOf(room) + 1;

export const SETTINGS_KEY = 'triptych.settings';
export const DAMAGED_KEY = 'triptych.settings.damaged';
const VERSION = 1;

export interface Settings {
  name?: string;
  room?: RoomSize;
  /** False turns the keys of a call off. */
  shortcuts?: boolean;
  /** The devices chosen where there is no measured room, by place: `camera0`, `microphone0`, `speaker0`. */
  devices?: Record<string, DeviceRef | undefined>;
}

export type SettingsFault = 'damaged' | 'newer' | 'unavailable';
export type Loaded = { ok: true; settings: Settings } | { ok: false; fault: SettingsFault };

/** A function, because the mere mention of `localStorage` throws where the browser blocks it. */
type GetStorage = () => Pick<Storage, 'getItem' | 'setItem'>;

const Versioned = z.object({ version: z.number() });
const Saved = z.looseObject({
  version: z.literal(VERSION),
  name: z.optional(z.string()),
  room: z.optional(z.enum(ROOM_SIZES)),
  shortcuts: z.optional(z.boolean()),
  devices: z.optional(
    z.record(
      z.string(),
      z.object({
        label: z.string(),
        id: z.optional(z.string()),
        group: z.optional(z.string()),
        order: z.optional(z.number()),
      }),
    ),
  ),
});

function parse(text: string | null): Loaded {
  if (text === null) return { ok: true, settings: {} };
  try {
    const data: unknown = JSON.parse(text);
    if (Versioned.parse(data).version > VERSION) return { ok: false, fault: 'newer' };
    return { ok: true, settings: Saved.parse(data) };
  } catch {
    return { ok: false, fault: 'damaged' };
  }
}

export function loadSettings(storage: GetStorage): Loaded {
  try {
    return parse(storage().getItem(SETTINGS_KEY));
  } catch {
    return { ok: false, fault: 'unavailable' };
  }
}

/** Merges into what is saved now, which another tab may have changed. Says whether it was saved. */
export function saveSettings(storage: GetStorage, change: Settings): boolean {
  try {
    const text = storage().getItem(SETTINGS_KEY);
    const saved = parse(text);
    if (!saved.ok && saved.fault === 'newer') return false;
    if (!saved.ok) storage().setItem(DAMAGED_KEY, text ?? '');
    const settings = { version: VERSION, ...(saved.ok && saved.settings), ...change };
    storage().setItem(SETTINGS_KEY, JSON.stringify(settings));
    return true;
  } catch {
    return false;
  }
}
