import { create } from 'zustand';
import { notify } from './notices';
import { loadSettings, saveSettings, type RoomSize, type Settings } from './settings';
import { cleanName, readParameters, type UrlParameters } from './url-parameters';

/** Who and what this tab is: the URL parameters over the saved settings. */
export interface Profile {
  name: string;
  room: RoomSize;
  devices: NonNullable<Settings['devices']>;
  /** Whom to call, as typed. */
  callee: string;
  /** Whether calls from here withhold the name and the address. */
  anonymous: boolean;
  shortcuts: boolean;
  parameters: UrlParameters;
}

const storage = () => localStorage;

export const useProfile = create<Profile>(() => ({
  name: '',
  room: 'single',
  devices: {},
  callee: '',
  anonymous: false,
  shortcuts: true,
  parameters: {},
}));

export function loadProfile(): void {
  const { parameters, bad } = readParameters(location.search);
  bad.forEach((parameter) => notify({ type: 'bad-parameter', parameter }));
  const loaded = loadSettings(storage);
  if (!loaded.ok) notify({ type: 'settings', fault: loaded.fault });
  const saved = loaded.ok ? loaded.settings : {};
  useProfile.setState({
    // A link that names a user is someone else than the saved name.
    name: parameters.name ?? (parameters.user ? '' : cleanName(saved.name ?? '')),
    room: parameters.room ?? saved.room ?? 'single',
    devices: saved.devices ?? {},
    shortcuts: saved.shortcuts ?? true,
    callee: parameters.call ?? '',
    parameters,
  });
}

function choose(change: Settings, setByUrl: unknown): void {
  useProfile.setState(change);
  if (!setByUrl) saveSettings(storage, change);
}

export function setName(name: string): void {
  const { parameters } = useProfile.getState();
  choose({ name: cleanName(name) }, parameters.name ?? parameters.user);
}

export function setRoom(room: RoomSize): void {
  choose({ room }, useProfile.getState().parameters.room);
}

export function setDevices(devices: Profile['devices']): void {
  choose({ devices }, false);
}

export function setShortcuts(shortcuts: boolean): void {
  choose({ shortcuts }, false);
}

export function setCallee(callee: string): void {
  useProfile.setState({ callee });
}

export function setAnonymous(anonymous: boolean): void {
  useProfile.setState({ anonymous });
}
