import { Hourglass, Pause, RefreshCw, ScreenShare, ScreenShareOff, Users } from 'lucide-react';
import type { CallState } from '../../call/state';
import { canShareScreen } from '../../media/screen';
import { useCall } from '../../store/call';
import { startSharing, stopSharing, useShare } from '../../store/share';
import { Control } from '../common/Control';
import { text } from '../text';
import { callText } from '../text/en-call';

export function ShareControl() {
  const off = useShare(({ status }) => status === 'off');
  if (!canShareScreen()) return null;
  return off ? (
    <Control icon={ScreenShare} label={text.controls.share} onClick={() => void startSharing()} />
  ) : (
    <Control icon={ScreenShareOff} label={text.controls.stopSharing} tone="off" onClick={stopSharing} />
  );
}

/** What is under way and cannot be seen in the pictures. */
export function Activity({ state }: { state: CallState }) {
  const holding = useCall(({ wants }) => wants.hold);
  const status = useShare((share) => share.status);
  const adding = useCall((store) => store.adding);
  const holder = useCall(
    ({ meeting }) =>
      meeting?.participants.find(({ uri, isSelf }) => !isSelf && uri === meeting.floor.holder)?.name,
  );
  return (
    <div className="activity small" role="status">
      {state.trouble === 'signalling' && (
        <p className="waiting">
          <RefreshCw />
          {callText.serverLost}
        </p>
      )}
      {holding !== state.hold.local && (
        <p className="waiting">
          <Pause />
          {holding ? callText.holding : callText.resuming}
        </p>
      )}
      {status === 'live' && !state.hold.local && !state.hold.remote && (
        <p>
          <ScreenShare />
          {text.share.live}
        </p>
      )}
      {status === 'waiting' && (
        <p className="waiting">
          <Hourglass />
          {holder ? text.share.waitingFor(holder) : text.share.asking}
        </p>
      )}
      {adding && (
        <p className="waiting">
          <Users />
          {text.meeting.adding}
        </p>
      )}
    </div>
  );
}
