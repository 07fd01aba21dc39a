import type { Device } from '../room/devices';
import type { Shortfall } from './rig';

export type DeviceList = Record<MediaDeviceKind, Device[]>;

/** Chromium lists these beside the devices that they stand for. */
const ALIASES = ['default', 'communications'];

/** Ids and labels are blank until there is permission. */
export async function listDevices(): Promise<DeviceList> {
  const devices = (await navigator.mediaDevices?.enumerateDevices().catch(() => [])) ?? [];
  const of = (kind: MediaDeviceKind) =>
    devices.filter((d) => d.kind === kind && !ALIASES.includes(d.deviceId));
  return { videoinput: of('videoinput'), audioinput: of('audioinput'), audiooutput: of('audiooutput') };
}

export function shortfallOf(error: unknown): Shortfall {
  const name = error instanceof Error ? error.name : '';
  if (name === 'NotAllowedError' || name === 'SecurityError') return 'denied';
  return name === 'NotFoundError' || name === 'OverconstrainedError' ? 'missing' : 'busy';
}

export async function openTrack(constraints: MediaStreamConstraints): Promise<MediaStreamTrack | Shortfall> {
  try {
    return (await navigator.mediaDevices.getUserMedia(constraints)).getTracks()[0] ?? 'missing';
  } catch (error) {
    return shortfallOf(error);
  }
}
