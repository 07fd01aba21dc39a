import { create } from 'zustand';
import { OPENING, type RigState } from '../media/rig';
import { Site } from '../media/site';
import { displayName, useAccount } from './account';
import { useProfile } from './profile';
import { camerasIn } from './settings';
import { until } from './until';

const DEFAULT_HEIGHT = 720;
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
  eyeHeight: 1200,
  speaker: '',
}));

/** The person's own switches, put aside while the demo room stands in for their site. */
let beforeDemo: Switches | null = null;

function currentSetup(): Partial<Setup> {
  const { room, parameters } = useProfile.getState();
  const height = parameters.height ?? DEFAULT_HEIGHT;
  if (beforeDemo) return { cameras: 3, screens: 3, height: Math.min(height, DEMO_HEIGHT), drawn: true };
  const cameras = camerasIn(room);
  return { cameras, screens: parameters.screens ?? cameras, height, drawn: parameters.demo ?? false };
}

function apply(change: Partial<Switches> = {}): void {
  useSite.setState({ ...currentSetup(), ...change });
  const { cameras, cameraOff, height, drawn, muted } = useSite.getState();
  const { user } = useAccount.getState();
  // SIP's privacy does not reach into the advertisement.
  const name = useProfile.getState().anonymous ? '' : displayName();
  site.update({ cameras: cameraOff ? 0 : cameras, height, drawn, muted, user, name });
}

export function startSite(): void {
  site.on('change', (devices) => useSite.setState({ devices }));
  useProfile.subscribe(() => apply());
  useAccount.subscribe(() => apply());
  apply();
}

export const toggleMute = (): void => apply({ muted: !useSite.getState().muted });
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
