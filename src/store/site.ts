import { create } from 'zustand';
import { listDevices } from '../media/device-list';
import { OPENING, type RigState, type Role } from '../media/rig';
import { Site, unmeasured, type Equipment } from '../media/site';
import { findDevices, type DeviceRef } from '../room/devices';
import type { Room } from '../room/model';
import { displayName, useAccount } from './account';
import { useProfile } from './profile';
import { loadRoom, useRoom } from './room';
import { camerasIn } from './settings';
import { until } from './until';

const DEFAULT_HEIGHT = 720;
const DEFAULT_EYE_HEIGHT = 1200;
const DEMO_HEIGHT = 360;
/** An unanswered permission prompt holds a call up no longer than this. */
const DEVICE_WAIT_MS = 3000;

interface Switches {
  muted: boolean;
  cameraOff: boolean;
}

interface Setup {
  cameras: number;
  screens: number;
  height: number;
  drawn: boolean;
  /** Whether a measured room is in use. */
  measured: boolean;
  /** Left to right, in millimetres. Null where the screens have not been measured. */
  physicalScreens: readonly { width: number; height: number; bezel: number; bottom: number }[] | null;
  /** Of someone seated, in millimetres. */
  eyeHeight: number;
}

export interface SiteState extends Switches, Setup {
  devices: RigState;
  /** A sink id, or empty for the default. */
  speaker: string;
}

export const site = new Site();

export const useSite = create<SiteState>(() => ({
  devices: OPENING,
  muted: false,
  cameraOff: false,
  cameras: 1,
  screens: 1,
  height: DEFAULT_HEIGHT,
  drawn: false,
  physicalScreens: null,
  measured: false,
  eyeHeight: DEFAULT_EYE_HEIGHT,
  speaker: '',
}));

/** The person's own switches, put aside while the demo room stands in for their site. */
let beforeDemo: Switches | null = null;

/** The measured room, unless a link names a size or the demo room stands in. */
export function activeRoom(): Room | null {
  return beforeDemo || useProfile.getState().parameters.room ? null : useRoom.getState().room;
}

function currentSetup(): Setup {
  const { room: size, parameters } = useProfile.getState();
  const room = activeRoom();
  const height = parameters.height ?? DEFAULT_HEIGHT;
  const cameras = room?.cameras.length ?? camerasIn(size);
  const screens = parameters.screens ?? room?.screens.length ?? cameras;
  return {
    measured: room !== null,
    physicalScreens: room?.screens.length === screens ? room.screens : null,
    eyeHeight: room?.eyeHeight ?? DEFAULT_EYE_HEIGHT,
    ...(beforeDemo
      ? { cameras: 3, screens: 3, height: Math.min(height, DEMO_HEIGHT), drawn: true }
      : { cameras, screens, height, drawn: parameters.demo ?? false }),
  };
}

function equipment({ cameras, drawn }: Setup, anonymous: boolean): Equipment {
  const room = activeRoom();
  if (!room) {
    const usual = unmeasured(cameras);
    const chosen = drawn ? {} : useProfile.getState().devices;
    const places = usual.places.map((place) => ({ ...place, device: chosen[place.role + place.index] }));
    return { ...usual, places, cameraMicrophones: !chosen.microphone0 };
  }
  const overview = drawn ? undefined : room.overview;
  const placed = (role: Role, items: readonly ({ device?: DeviceRef } | undefined)[]) =>
    items.flatMap((item, index) => (item ? { role, index, device: item.device } : []));
  return {
    places: [
      ...placed('camera', room.cameras),
      ...placed('overview', [overview]),
      ...placed('document', [room.document]),
      ...placed('microphone', room.microphones),
    ],
    cameraMicrophones: false,
    exact: true,
    survey: { ...room, overview, people: anonymous ? [] : room.people },
  };
}

function apply(change: Partial<Switches> = {}): void {
  const setup = currentSetup();
  useSite.setState({ ...setup, ...change });
  // Opening the usual devices first would light up cameras that the room does not use.
  if (useRoom.getState().origin === 'loading') return;
  const { cameraOff, height, drawn, muted } = useSite.getState();
  const { user } = useAccount.getState();
  const { anonymous } = useProfile.getState();
  // SIP's privacy does not reach into the advertisement.
  const name = anonymous ? '' : activeRoom()?.name || displayName();
  site.update({ ...equipment(setup, anonymous), cameraOff, height, drawn, muted, user, name });
}

let lookups = 0;

/** A chosen loudspeaker that is unplugged gives way to the default until it is back. */
async function findSpeaker(): Promise<void> {
  const lookup = ++lookups;
  const room = activeRoom();
  const wanted = room ? room.speaker : useProfile.getState().devices.speaker0;
  const [found] = wanted ? findDevices([wanted], (await listDevices()).audiooutput) : [];
  if (lookup === lookups) useSite.setState({ speaker: found?.deviceId ?? '' });
}

export function startSite(): void {
  site.on('change', (devices) => {
    useSite.setState({ devices });
    void findSpeaker();
  });
  navigator.mediaDevices?.addEventListener('devicechange', () => void findSpeaker());
  void loadRoom();
  useRoom.subscribe(() => apply());
  useProfile.subscribe(() => apply());
  useAccount.subscribe(() => apply());
  apply();
}

export const setMuted = (muted: boolean): void => apply({ muted });
export const toggleMute = (): void => setMuted(!useSite.getState().muted);
export const toggleCamera = (): void => apply({ cameraOff: !useSite.getState().cameraOff });
export const retryDevices = (): void => site.retry();

export function enterDemoSetup(): void {
  const { muted, cameraOff } = useSite.getState();
  beforeDemo ??= { muted, cameraOff };
  apply({ muted: false, cameraOff: false });
}

export function leaveDemoSetup(): void {
  const switches = beforeDemo;
  beforeDemo = null;
  if (switches) apply(switches);
}

export function whenDevicesReady(): Promise<void> {
  const ready = ({ devices }: SiteState) =>
    devices.cameraStatus !== 'opening' && devices.microphoneStatus !== 'opening';
  return until(useSite, ready, DEVICE_WAIT_MS);
}
