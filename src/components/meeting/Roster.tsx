import { MicOff, UserPlus } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { MeetingState } from '../../call/meeting-state';
import type { ClueInfo } from '../../clue/model';
import { useAccount } from '../../store/account';
import { conferenceLink, endForAll, invite, setVoice } from '../../store/meeting';
import { AddressForm } from '../common/AddressForm';
import { CopyLink } from '../common/CopyLink';
import { text } from '../text';
import './roster.css';
import { RosterDoor } from './RosterDoor';
import { RosterRow } from './RosterRow';
import { scenesOf } from './site-scenes';

function InviteForm() {
  const [address, setAddress] = useState('');
  return (
    <AddressForm
      label={text.meeting.whomToInvite}
      action={text.meeting.invite}
      icon={UserPlus}
      value={address}
      onChange={setAddress}
      onSubmit={(typed) => {
        const fault = invite(typed);
        if (!fault) setAddress('');
        return fault;
      }}
    />
  );
}

function EndForAll() {
  const [asking, setAsking] = useState(false);
  if (!asking) {
    return (
      <button className="button compact danger" onClick={() => setAsking(true)}>
        {text.meeting.endForAll}
      </button>
    );
  }
  return (
    <div className="confirm" role="alertdialog" aria-label={text.meeting.endQuestion}>
      <p className="small">{text.meeting.endQuestion}</p>
      <button className="button compact" autoFocus onClick={() => setAsking(false)}>
        {text.meeting.keep}
      </button>
      <button className="button compact end" onClick={endForAll}>
        {text.meeting.endConfirm}
      </button>
    </div>
  );
}

export function Roster({ meeting, info }: { meeting: MeetingState; info: ClueInfo | null }) {
  const { participants } = meeting;
  const scenes = useMemo(() => scenesOf(info, participants), [info, participants]);
  const isGuest = useAccount(({ proof }) => proof === 'guest-link');
  const mayInvite = meeting.isHost || (!isGuest && (meeting.entry ?? 'open') === 'open');
  return (
    <>
      {mayInvite && <InviteForm />}
      <ul className="roster">
        {participants
          .toSorted(
            (a, b) => Number(b.isSelf) - Number(a.isSelf) || Number(b.handRaised) - Number(a.handRaised),
          )
          .map((each) => (
            <RosterRow key={each.uri} participant={each} meeting={meeting} sceneId={scenes.get(each.uri)} />
          ))}
      </ul>
      {meeting.isHost && meeting.takesOrders && participants.length > 2 && (
        <button className="button compact" onClick={() => setVoice(meeting.uri, false)}>
          <MicOff />
          {text.meeting.silenceAll}
        </button>
      )}
      <RosterDoor meeting={meeting} />
      <div className="roster-actions">
        <CopyLink link={conferenceLink(meeting.uri)} />
        {meeting.isHost && <EndForAll />}
      </div>
    </>
  );
}
