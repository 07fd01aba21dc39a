/** Why a kind of device gives less than was asked of it. */
export type Shortfall = 'denied' | 'missing' | 'busy' | 'insecure';

export type DeviceStatus = 'opening' | 'ready' | Shortfall;

export interface RigState {
  /** Left to right. Some may work although `cameraStatus` is a shortfall. */
  cameras: readonly MediaStreamTrack[];
  cameraStatus: DeviceStatus;
  microphone: MediaStreamTrack | null;
  microphoneStatus: DeviceStatus;
}

export interface RigPlan {
  /** 0 releases the cameras. */
  cameras: number;
  height: number;
  name: string;
  user: string;
}

/** A site's cameras and microphone, real or drawn. */
export interface Rig {
  update(plan: RigPlan): void;
  close(): void;
}

export const OPENING: RigState = {
  cameras: [],
  cameraStatus: 'opening',
  microphone: null,
  microphoneStatus: 'opening',
};

/** Captures are 16:9, with the even width that video encoders want. */
export const widthFor = (height: number): number => Math.round((height * 8) / 9) * 2;
