import { create } from 'zustand';
import { secondsToWait } from '../../room/guessing';
import type { SettingsFault } from '../settings';
import type { UrlParameters } from '../url-parameters';
import { checkFleetPin } from './fleet';
import { hashPin, matchesPin, type PinVerdict } from './pin';
import { inForce, saveKiosk, type Behaviour, type Saved } from './saved';

export interface KioskStore {
  /** `null` until Start room has been pressed in this browser profile. */
  saved: Saved | null;
  fault: SettingsFault | null;
  /** The parameters of the page's address, which a started room does not follow by itself. */
  link: UrlParameters;
  /** Why the room that the fleet describes cannot be used. */
  roomFault: string | null;
}

export const useKiosk = create<KioskStore>(() => ({ saved: null, fault: null, link: {}, roomFault: null }));

export const DEFAULTS: Behaviour = { name: '', answer: 'anyone', allow: [], muted: false, conference: '' };
export const NO_GUESSES = { count: 0, at: 0 };
export const storage = () => localStorage;

export function behaviour(): Behaviour {
  return inForce(useKiosk.getState().saved ?? { own: DEFAULTS, fleet: null });
}

export function keep(saved: Saved): void {
  useKiosk.setState({ saved, fault: saveKiosk(storage, saved) });
}

export function change(part: Partial<Saved>): void {
  const { saved } = useKiosk.getState();
  if (saved) keep({ ...saved, ...part });
}

/** Whether the link asks for another identity or other cameras than those that were started. */
export function asksForAnother({ saved, link }: Pick<KioskStore, 'saved' | 'link'>): boolean {
  const started = { demo: false, ...saved?.link };
  return (['user', 'name', 'room', 'demo'] as const).some(
    (key) => link[key] !== undefined && link[key] !== started[key],
  );
}

export const hasPin = ({ saved }: KioskStore): boolean => Boolean(saved?.fleet?.pin || saved?.pin);

export async function setPin(pin: string | null): Promise<void> {
  change({ pin: pin === null ? null : await hashPin(pin), guesses: NO_GUESSES });
}

export async function tryPin(pin: string): Promise<PinVerdict> {
  const { saved } = useKiosk.getState();
  if (saved?.fleet?.pin) return checkFleetPin(saved.link.user, pin);
  if (!saved?.pin) return { type: 'right' };
  const seconds = secondsToWait(saved.guesses, Date.now());
  if (seconds > 0) return { type: 'wait', seconds };
  // Counted first, so that a reload during the check gives no free guess.
  change({ guesses: { count: saved.guesses.count + 1, at: Date.now() } });
  if (!(await matchesPin(pin, saved.pin))) return { type: 'wrong' };
  change({ guesses: NO_GUESSES });
  return { type: 'right' };
}
