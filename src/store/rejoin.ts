/** Remembers a tab's conference across a reload. */
import { create } from 'zustand';
import { RESUME_PARAMETER } from '../call/lines';
import { placeCall, useCall } from './call';

const KEY = 'triptych.rejoin';
const VERSION = 1;

export const useRejoin = create<{ uri: string | null }>(() => ({ uri: null }));

function read(): string | null {
  try {
    const { version, uri } = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Record<string, unknown>;
    return version === VERSION && typeof uri === 'string' && /^sips?:[^\s<>]+$/.test(uri) ? uri : null;
  } catch {
    return null;
  }
}

function write(uri: string | null): void {
  try {
    if (uri) sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, uri }));
    else sessionStorage.removeItem(KEY);
  } catch {
    // Without storage, the conference's link still leads back.
  }
}

export function forgetConference(): void {
  write(null);
  useRejoin.setState({ uri: null });
}

/** Returns a function that stops it, so that the hanging up of a closing page does not count as leaving. */
export function rememberConference(): () => void {
  useRejoin.setState({ uri: read() });
  return useCall.subscribe(({ meeting }, before) => {
    if (meeting?.uri === before.meeting?.uri) return;
    forgetConference();
    if (meeting) write(meeting.uri);
  });
}

/** The reload may have emptied the conference, which the focus then makes again. */
export function rejoin(uri: string, name: string): void {
  void placeCall({ type: 'named', name }, () => uri.replace(/;.*/, '') + RESUME_PARAMETER);
}
