/** Keeps this site's mute and the host's in step. */
import type { MeetingState } from '../call/meeting-state';
import { currentPhone, useCall } from './call';
import { notify } from './notices';
import { setMuted, useSite } from './site';

const ownRow = (meeting: MeetingState | null) => meeting?.participants.find(({ isSelf }) => isSelf);

/** The host can switch a microphone off, but only its owner can switch it on again. */
export function followHostMute(): void {
  let silenced = false;
  useCall.subscribe(({ meeting }) => {
    const status = ownRow(meeting)?.status;
    // A hold hides the mark, and does not lift it.
    if (status === 'on-hold' || silenced === (status === 'muted-via-focus')) return;
    silenced = !silenced;
    if (!silenced || useSite.getState().muted) return;
    setMuted(true);
    notify({ type: 'news', news: { type: 'silenced', conference: true } });
  });
  useSite.subscribe(({ muted }, before) => {
    const own = ownRow(useCall.getState().meeting);
    if (own && silenced && before.muted && !muted) currentPhone()?.meeting?.setVoice(own.uri, true);
  });
}
