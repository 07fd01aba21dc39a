/** Puts the screens in windows of their own: one per monitor, or popped out by hand. */
import { create } from 'zustand';
import {
  canListMonitors,
  fillMonitor,
  listMonitors,
  monitorRow,
  type Monitor,
  type MonitorDetails,
} from '../media/monitors/details';
import { openOutpost, type Outpost } from '../media/monitors/outpost';
import { useCall } from './call';
import { useSite } from './site';
import { screenCount, useWall, type Slot } from './wall';

const MAX_SCREENS = 6;
const IDENTIFY_MS = 4000;

export type MonitorFault = 'unsupported' | 'denied' | 'single' | 'blocked' | 'fullscreen';

/** Why the last wish was not met in full. */
export const useMonitors = create<{ fault: MonitorFault | null }>(() => ({ fault: null }));

/** Present while the screens follow the monitors. `dismissed` are those whose window the person closed. */
let spread: { details: MonitorDetails; lasting: boolean; dismissed: Set<Monitor> } | null = null;

const report = (fault: MonitorFault | null) => useMonitors.setState({ fault });
const outposts = () => useWall.getState().slots?.filter((slot) => slot !== null) ?? [];

function setSlots(slots: readonly Slot[]): void {
  const dropped = outposts().filter((outpost) => !slots.includes(outpost));
  // With monitors, a last one that is left is one screen, not the whole wall in small.
  const own = slots.some(Boolean) || (spread !== null && useWall.getState().slots !== null);
  useWall.setState({ slots: own ? slots : null });
  for (const outpost of dropped) outpost.close();
}

function onGone(outpost: Outpost): void {
  const slots = useWall.getState().slots ?? [];
  if (!outpost.monitor) return setSlots(slots.map((slot) => (slot === outpost ? null : slot)));
  spread?.dismissed.add(outpost.monitor);
  setSlots(slots.filter((slot) => slot !== outpost));
}

function followMonitors(): void {
  if (!spread) return;
  const { details, dismissed } = spread;
  const { screens } = useSite.getState();
  const row = monitorRow(details, screens > 1 ? screens : MAX_SCREENS).filter(
    (monitor) => monitor === details.currentScreen || !dismissed.has(monitor),
  );
  const slots = row.flatMap((monitor): Slot[] => {
    if (monitor === details.currentScreen) return [null];
    const outpost = outposts().find((each) => each.monitor === monitor) ?? openOutpost(monitor, onGone);
    return outpost ? [outpost] : [];
  });
  // While a monitor is being unplugged, the page's window may be on none.
  setSlots(slots.includes(null) ? slots : [null, ...slots.slice(1)]);
  report(slots.length < row.length ? 'blocked' : details.screens.length < 2 ? 'single' : null);
}

async function startSpreading(lasting: boolean): Promise<void> {
  const details = await listMonitors();
  if (!details) return report(canListMonitors() ? 'denied' : 'unsupported');
  // The call may have ended during the permission prompt.
  if (!lasting && useCall.getState().line.type === 'idle') return;
  spread = { details, lasting: lasting || spread?.lasting === true, dismissed: new Set() };
  details.addEventListener('screenschange', followMonitors);
  details.addEventListener('currentscreenchange', followMonitors);
  followMonitors();
  if (outposts().length > 0) await fillMonitor(window);
}

/**
 * A window on every other monitor, which stays, blank, between calls. It needs no press where the
 * browser's policy allows pop-ups and window management. It never rejects: see `useMonitors`.
 */
export const spreadOverMonitors = (): Promise<void> => startSpreading(true);

/** The same, until the call ends. */
export const spreadForCall = (): Promise<void> => startSpreading(false);

export function gatherScreens(): void {
  if (spread && document.fullscreenElement) void document.exitFullscreen();
  spread = null;
  setSlots([]);
  report(null);
}

export function popOut(screen: number): void {
  const slots = useWall.getState().slots ?? Array<Slot>(screenCount()).fill(null);
  if (slots[screen] !== null) return;
  const outpost = openOutpost(undefined, onGone);
  if (outpost) setSlots(slots.with(screen, outpost));
  report(outpost ? null : 'blocked');
}

export async function goFullscreen(): Promise<void> {
  const filled = await Promise.all([window, ...outposts().map((each) => each.window)].map(fillMonitor));
  report(filled.every(Boolean) ? null : 'fullscreen');
}

let identifyTimer: ReturnType<typeof setTimeout> | undefined;

export function identifyScreens(): void {
  clearTimeout(identifyTimer);
  useWall.setState({ identifying: true });
  identifyTimer = setTimeout(() => useWall.setState({ identifying: false }), IDENTIFY_MS);
}

useCall.subscribe(({ line }, before) => {
  if (line.type === 'idle' && before.line.type !== 'idle' && !spread?.lasting) gatherScreens();
});
