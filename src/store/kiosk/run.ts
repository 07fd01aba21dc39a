import { useAccount } from '../account';
import { useCall } from '../call';
import { spreadOverMonitors } from '../monitors';
import { useProfile } from '../profile';
import { adoptRoom, loadRoom, useRoom } from '../room';
import { useSite } from '../site';
import { startApp } from '../start';
import { until } from '../until';
import { readParameters } from '../url-parameters';
import { attend, standing, startAttendant } from './attendant';
import { fetchFleet } from './fleet';
import { loadKiosk, type Behaviour, type Fleet } from './saved';
import { behaviour, change, keep, NO_GUESSES, storage, useKiosk } from './state';
import { keepScreenOn } from './wake-lock';

const FLEET_POLL_MS = 60_000;
const ROOM_WAIT_MS = 5000;

/** A standing conference never ends, so it cannot be waited out. */
const undisturbed = () => useCall.getState().line.type === 'idle' || standing.joined;

async function followPlan(): Promise<void> {
  const plan = useKiosk.getState().saved?.fleet?.room;
  useKiosk.setState({ roomFault: null });
  if (plan === undefined) {
    if (useRoom.getState().origin !== 'adopted') return;
    useRoom.setState({ room: null, origin: 'none' });
    return loadRoom();
  }
  try {
    adoptRoom((await import('../../room/file')).parseRoom(plan));
  } catch (error) {
    useKiosk.setState({ roomFault: (error as Error).message });
  }
}

async function refreshFleet(): Promise<void> {
  const { saved } = useKiosk.getState();
  const fleet = saved && (await fetchFleet(saved.link.user));
  const before = useKiosk.getState().saved?.fleet;
  if (!fleet || !undisturbed() || JSON.stringify(fleet) === JSON.stringify(before)) return;
  change({ fleet });
  if (JSON.stringify(fleet.room) !== JSON.stringify(before?.room)) await followPlan();
}

/** What was started, and nothing of the present link but the size of the pictures and their number. */
function wearIdentity(): void {
  const { saved, link } = useKiosk.getState();
  if (!saved) return;
  const { screens = saved.link.screens, height = saved.link.height } = link;
  // Left out of the parameters, where it would outrank a measured room.
  const { room = 'single', ...started } = saved.link;
  useProfile.setState({ parameters: { ...started, screens, height }, name: behaviour().name, room });
}

function run(): void {
  startApp({ prepare: wearIdentity, onAgent: attend, callWaiting: false });
  useKiosk.subscribe(() => {
    if (useProfile.getState().name !== behaviour().name) wearIdentity();
  });
  startAttendant();
  keepScreenOn();
  setInterval(() => void refreshFleet(), FLEET_POLL_MS);
  // A new configuration takes a restart of the server, after which every room registers again.
  useAccount.subscribe(({ registration }, before) => {
    if (registration.type === 'registered' && before.registration.type !== 'registered') void refreshFleet();
  });
  useCall.subscribe(({ line }, before) => {
    if (line.type === 'idle' && before.line.type !== 'idle') void refreshFleet();
  });
  void followPlan()
    .then(() => until(useRoom, ({ origin }) => origin !== 'loading', ROOM_WAIT_MS))
    .then(() => {
      const several = 'isExtended' in screen && screen.isExtended;
      if (several && useSite.getState().screens > 1) return spreadOverMonitors();
    });
}

/** Runs the room that this browser profile has started, if it has. Until then no device is opened. */
export function openKiosk(): void {
  useKiosk.setState({ ...loadKiosk(storage), link: readParameters(location.search).parameters });
  if (useKiosk.getState().saved) run();
}

/** Start room was pressed for the present link. */
export function startRoom(user: string, own: Behaviour, fleet: Fleet | null): void {
  const { saved, link } = useKiosk.getState();
  const { name = saved?.link.name, room = saved?.link.room, demo = saved?.link.demo, screens, height } = link;
  const started = { user, name, room, demo, screens, height };
  keep({ version: 1, link: started, own, fleet, pin: saved?.pin ?? null, guesses: NO_GUESSES });
  if (saved) location.reload();
  else run();
}
