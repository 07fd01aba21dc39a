import { AudioLines, Hand, Mic, MicOff, ScreenShareOff, UserX, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { MeetingState, Participant } from '../../call/meeting-state';
import { watchLevel } from '../../media/meter';
import { lowerHand, remove, revokeFloor, setVoice } from '../../store/meeting';
import { useSite } from '../../store/site';
import { useSources } from '../../store/sources';
import { Avatar } from '../common/Avatar';
import { IconButton } from '../common/IconButton';
import { text } from '../text';
import { isPresent } from '../wall/tiles';
import { PinButton } from './PinButton';

/** On the meter's scale, the level from which the others count as speaking too. */
const SPEAKING_LEVEL = 1 / 3;
/** Readings of the meter that bridge the pauses between words. */
const HOLD_READINGS = 10;

/** Our own voice never comes back from the focus, so it is measured at the microphone. */
function useOwnVoice(wanted: boolean): boolean {
  const microphone = useSite((site) => (wanted && !site.muted ? site.devices.microphone : null));
  const [speaks, setSpeaks] = useState(false);
  useEffect(() => {
    if (!microphone) return;
    let quietFor = Infinity;
    return watchLevel(microphone, (level) => {
      quietFor = level > SPEAKING_LEVEL ? 0 : quietFor + 1;
      setSpeaks(quietFor < HOLD_READINGS);
    });
  }, [microphone]);
  return speaks && microphone !== null;
}

interface RowProps {
  participant: Participant;
  meeting: MeetingState;
  sceneId?: string;
}

export function RosterRow({ participant, meeting, sceneId }: RowProps) {
  const { uri, name, status, isSelf, isHost, removable, handRaised } = participant;
  const { floor, isHost: chair } = meeting;
  const presides = chair && meeting.takesOrders && !isSelf;
  const silenced = status === 'muted-via-focus';
  const heard = useSources(({ speaking }) => speaking.includes(uri));
  const speaks = useOwnVoice(isSelf) || heard;
  const { marks, statuses } = text.meeting;
  const details = [
    isSelf && marks.self,
    isHost && marks.host,
    floor.holder === uri && marks.presenting,
    floor.queue.includes(uri) && marks.queued,
  ].filter(Boolean);
  if (status !== 'connected' || details.length === 0) details.push(statuses[status]);
  return (
    <li
      data-participant={uri}
      data-status={status}
      data-host={isHost ? '' : undefined}
      data-hand={handRaised ? '' : undefined}
      data-speaking={speaks ? '' : undefined}
    >
      <Avatar name={name} ringing={status === 'alerting' || status === 'dialing-out'} />
      <div>
        <strong className="clipped">{name}</strong>
        <span className="quiet small">{details.join(' · ')}</span>
      </div>
      {speaks && <AudioLines role="img" aria-label={marks.speaking} />}
      {handRaised &&
        (presides ? (
          <IconButton
            icon={Hand}
            label={text.meeting.lowerHand(name)}
            data-raised=""
            onClick={() => lowerHand(uri)}
          />
        ) : (
          <Hand role="img" aria-label={marks.hand} data-raised="" />
        ))}
      {presides && (silenced || status === 'connected') && (
        <IconButton
          icon={silenced ? MicOff : Mic}
          label={(silenced ? text.meeting.letSpeak : text.meeting.silence)(name)}
          data-on={silenced ? '' : undefined}
          onClick={() => setVoice(uri, silenced)}
        />
      )}
      {chair && !isSelf && floor.holder === uri && (
        <IconButton icon={ScreenShareOff} label={text.meeting.revoke(name)} onClick={revokeFloor} />
      )}
      {sceneId !== undefined && <PinButton name={name} sceneId={sceneId} />}
      {removable && !isSelf && (
        <IconButton
          icon={isPresent(participant) ? UserX : X}
          label={(isPresent(participant) ? text.meeting.remove : text.meeting.cancelInvitation)(name)}
          onClick={() => remove(uri)}
        />
      )}
    </li>
  );
}
