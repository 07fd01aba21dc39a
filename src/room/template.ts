/** The usual places of things, for a new room and for what an imported one does not say. */
import type { CameraPlace, Coverage } from '../clue/survey';
import { ROOM_VERSION, type Room } from './model';

/** A 65-inch display, which shows what one camera covers at life size. */
export const SCREEN = { width: 1440, height: 810, bezel: 10, bottom: 700 };
const SEATING_DISTANCE = 2500;
const CAMERA_HEIGHT = 1550;
const TABLE_HEIGHT = 750;

export function coverage(left: number, right: number, distance = SEATING_DISTANCE): Coverage {
  return {
    left,
    right,
    bottom: SCREEN.bottom,
    top: SCREEN.bottom + Math.round(((right - left) * 9) / 16),
    distance,
  };
}

export function usualCameras(count: number): CameraPlace[] {
  return Array.from({ length: count }, (_, index) => {
    const left = (index - count / 2) * SCREEN.width;
    return {
      position: { x: left + SCREEN.width / 2, y: 0, z: CAMERA_HEIGHT },
      area: coverage(left, left + SCREEN.width),
    };
  });
}

export function usualOverview({ width }: Pick<Room, 'width'>): CameraPlace {
  const area = { ...coverage(-width / 2, width / 2), bottom: 0, top: Math.round((width * 9) / 16) };
  return { position: { x: 0, y: 0, z: CAMERA_HEIGHT + 500 }, area };
}

export function usualMicrophones(count: number): Room['microphones'] {
  return usualCameras(count).map(({ position: { x } }) => ({
    position: { x, y: SEATING_DISTANCE - 700, z: TABLE_HEIGHT },
    pattern: count > 1 ? 'cardioid' : 'omni',
  }));
}

export function newRoom(cameras: number): Room {
  return {
    version: ROOM_VERSION,
    name: '',
    width: 6000,
    depth: 3600,
    eyeHeight: 1200,
    screens: Array.from({ length: Math.max(cameras, 1) }, () => ({ ...SCREEN })),
    cameras: usualCameras(cameras),
    microphones: usualMicrophones(1),
    people: [],
    exclusive: [],
  };
}
