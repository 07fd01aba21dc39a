/**
 * Where a room's devices and people are, in the coordinates of RFC 8845 §6: X to the right as the cameras
 * see it, Y from the screens into the room, Z up.
 */
import type { Point } from './model';

/** An upright rectangle that faces the screens, `distance` away from them. */
export interface Coverage {
  left: number;
  right: number;
  bottom: number;
  top: number;
  distance: number;
}

export interface CameraPlace {
  position: Point;
  area: Coverage;
}

export interface MicrophonePlace {
  position: Point;
  /** A point that it is aimed at. */
  aim?: Point;
  pattern?: string;
}

export interface Seat {
  name: string;
  role: string;
  x: number;
  y: number;
}

export const CAMERA_NAMES = ['camera1', 'camera2', 'camera3', 'overview', 'document'] as const;
export type CameraName = (typeof CAMERA_NAMES)[number];

export interface Survey {
  /** Left to right. */
  cameras: readonly CameraPlace[];
  overview?: CameraPlace;
  microphones: readonly MicrophonePlace[];
  people: readonly Seat[];
  language?: string;
  /** Pairs of cameras that cannot be sent together. */
  exclusive: readonly (readonly [CameraName, CameraName])[];
}

export const middleOf = ({ left, right }: Coverage): number => (left + right) / 2;

const PICTURE = { width: 16, height: 9, distance: 20 };

/** An unmeasured room, of which only proportions are known: pictures side by side, a microphone before each. */
export function assumedSurvey(cameras: number, microphones: number): Survey {
  const { width, height: top, distance } = PICTURE;
  const leftOf = (index: number, count: number) => (index - count / 2) * width;
  return {
    cameras: Array.from({ length: cameras }, (_, index) => {
      const left = leftOf(index, cameras);
      const area = { left, right: left + width, bottom: 0, top, distance };
      return { position: { x: 0, y: 0, z: top / 2 }, area };
    }),
    microphones: Array.from({ length: microphones }, (_, index) => ({
      position: { x: leftOf(index + 0.5, microphones), y: distance * 0.8, z: top / 4 },
    })),
    people: [],
    exclusive: [],
  };
}

/** The index of the place whose picture has its middle nearest to `x`, or -1 where there is none. */
export function cameraAt(cameras: readonly CameraPlace[], x: number): number {
  const distances = cameras.map(({ area }) => Math.abs(middleOf(area) - x));
  return distances.indexOf(Math.min(...distances));
}
