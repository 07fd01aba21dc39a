import type { DeviceRef } from '../room/devices';

/** Why a kind of device gives less than was asked of it. */
export type Shortfall = 'denied' | 'missing' | 'busy' | 'insecure';

export type DeviceStatus = 'opening' | 'ready' | Shortfall;

export type Role = 'camera' | 'overview' | 'document' | 'microphone';

/** A place in the room for one device. */
export interface Place {
  role: Role;
  /** Among those of its role, from the left. */
  index: number;
  /** Absent where any will do. */
  device?: DeviceRef;
}

export interface Slot extends Place {
  status: DeviceStatus;
  track: MediaStreamTrack | null;
}

export interface RigState {
  /** Every place, whether its device works or not. */
  slots: readonly Slot[];
  /** Those that work, left to right. There may be some although `cameraStatus` is a shortfall. */
  cameras: readonly MediaStreamTrack[];
  cameraStatus: DeviceStatus;
  /** The only microphone, or the mix of several. */
  microphone: MediaStreamTrack | null;
  microphoneStatus: DeviceStatus;
}

export interface RigPlan {
  places: readonly Place[];
  /** Whether to use the cameras' own microphones in place of the default one, where each has one. */
  cameraMicrophones: boolean;
  /** Whether a named device that does not work leaves its place empty, where a spare one could stand in. */
  exact: boolean;
  /** Releases the cameras. */
  cameraOff: boolean;
  height: number;
  name: string;
  user: string;
}

/** A site's cameras and microphones, real or drawn. It reports its slots whenever they change. */
export interface Rig {
  update(plan: RigPlan): void;
  /** Opens whatever the plan still lacks. */
  retry?(): void;
  close(): void;
}

export const OPENING: RigState = {
  slots: [],
  cameras: [],
  cameraStatus: 'opening',
  microphone: null,
  microphoneStatus: 'opening',
};

/** Captures are 16:9, with the even width that video encoders want. */
export const widthFor = (height: number): number => Math.round((height * 8) / 9) * 2;

export const placesFor = (role: Role, count: number): Place[] =>
  Array.from({ length: count }, (_, index) => ({ role, index }));

export const samePlace = (a: Place, b: Place): boolean => a.role === b.role && a.index === b.index;

/** By place, with null where the device does not work. */
export const tracksOf = (slots: readonly Slot[], role: Role): (MediaStreamTrack | null)[] =>
  slots.filter((slot) => slot.role === role).map(({ track }) => track);

export function statusOf(slots: readonly Slot[]): DeviceStatus {
  const statuses = slots.map(({ status }) => status);
  const worst = ['opening', 'insecure', 'denied', 'busy', 'missing'] as const;
  return worst.find((status) => statuses.includes(status)) ?? 'ready';
}
