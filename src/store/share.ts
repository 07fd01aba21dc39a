/** Screen sharing: at once where there is no floor, and otherwise while this site holds it. */
import { create } from 'zustand';
import type { Meeting } from '../call/meeting';
import { tracksOf } from '../media/rig';
import { captureScreen, type SharedScreen } from '../media/screen';
import { callStatus, currentPhone, useCall } from './call';
import { notify } from './notices';
import { site, useSite } from './site';

/** Text needs more lines than a face does: 1080 beside a camera's 720. */
const SCREEN_TO_CAMERA = 1.5;

export const useShare = create<{ status: 'off' | 'waiting' | 'live' }>(() => ({ status: 'off' }));

let screen: SharedScreen | null = null;
let choosing = false;
/** A screen is shown to those for whom it was chosen, and not to a second call. */
let turn = 0;
/** The conference whose floor was asked for, and whether the request has shown in its state yet. */
let request: { meeting: Meeting; seen: boolean } | null = null;

export async function startSharing(): Promise<void> {
  if (screen || choosing) return;
  choosing = true;
  const result = await captureScreen(useSite.getState().height * SCREEN_TO_CAMERA, stopSharing);
  choosing = false;
  if (result === 'failed') notify({ type: 'share-failed' });
  if (typeof result === 'string') return;
  screen = result;
  turn = useCall.getState().turn;
  followCall();
}

/** Presents the document camera in the way of a screen, floor and all. */
export function showDocument(): void {
  const current = () => tracksOf(useSite.getState().devices.slots, 'document')[0];
  const video = current();
  if (screen || choosing || !video) return;
  const close = useSite.subscribe(() => current() !== video && stopSharing());
  screen = { video, audio: null, document: true, close };
  turn = useCall.getState().turn;
  followCall();
}

export function stopSharing(): void {
  const [stopped, asked] = [screen, request];
  screen = request = null;
  stopped?.close();
  site.present(null);
  useShare.setState({ status: 'off' });
  if (asked && asked.meeting.call.state.phase.type !== 'ended' && asked.meeting.state.floor.own !== 'none')
    asked.meeting.releaseFloor();
}

/** Runs on every change of the call, which may move into a conference in the middle of a presentation. */
export function followCall(): void {
  if (!screen) return;
  const store = useCall.getState();
  if (store.line.type !== 'call' || callStatus(store) === 'ringing' || store.turn !== turn)
    return stopSharing();

  const meeting = currentPhone()?.meeting;
  const floor = meeting?.state.floor.own ?? 'unavailable';
  if (request?.meeting !== meeting || floor === 'unavailable') request = null;
  if (request && floor !== 'none') request.seen = true;
  if (request?.seen && floor === 'none') return stopSharing();

  const live = floor === 'unavailable' || floor === 'granted';
  useShare.setState({ status: live ? 'live' : 'waiting' });
  site.present(live ? screen : null, store.line.state.clue === 'off');
  if (meeting && floor !== 'unavailable' && !request) {
    request = { meeting, seen: false };
    meeting.requestFloor();
  }
}
