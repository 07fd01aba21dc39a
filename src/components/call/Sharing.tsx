import { Hourglass, ScreenShare, ScreenShareOff, Users } from 'lucide-react';
import { canShareScreen } from '../../media/screen';
import { useCall } from '../../store/call';
import { startSharing, stopSharing, useShare } from '../../store/share';
import { Control } from '../common/Control';
import { text } from '../text';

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
export function Activity() {
  const status = useShare((share) => share.status);
  const adding = useCall((store) => store.adding);
  const holder = useCall(
    ({ meeting }) =>
      meeting?.participants.find(({ uri, isSelf }) => !isSelf && uri === meeting.floor.holder)?.name,
  );
  return (
    <div className="activity small" role="status">
      {status === 'live' && (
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
