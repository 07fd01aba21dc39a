/** Remembers a tab's conference across a reload. */
import { create } from 'zustand';
import { RESUME_PARAMETER } from '../call/lines';
import { placeCall, useCall } from './call';
import { setAnonymous, useProfile } from './profile';
import { toggleCamera, toggleMute, useSite } from './site';

const KEY = 'triptych.rejoin';
const VERSION = 1;

export const useRejoin = create<{ uri: string | null }>(() => ({ uri: null }));

/** Someone who was muted, unseen or nameless must not come back otherwise. */
function restore(): void {
  try {
    const saved = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Record<string, unknown>;
    const { version, uri } = saved;
    if (version !== VERSION || typeof uri !== 'string' || !/^sips?:[^\s<>]+$/.test(uri)) return;
    useRejoin.setState({ uri });
    if (saved.anonymous === true) setAnonymous(true);
    if (saved.muted === true && !useSite.getState().muted) toggleMute();
    if (saved.cameraOff === true && !useSite.getState().cameraOff) toggleCamera();
  } catch {
    // Nothing usable was saved.
  }
}

function write(uri: string | null): void {
  const [{ muted, cameraOff }, { anonymous }] = [useSite.getState(), useProfile.getState()];
  try {
    if (uri)
      sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, uri, muted, cameraOff, anonymous }));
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
  restore();
  useSite.subscribe(() => {
    const { meeting } = useCall.getState();
    if (meeting) write(meeting.uri);
  });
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
