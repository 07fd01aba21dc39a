import { RotateCw, X } from 'lucide-react';
import { userOf } from '../../sip/address';
import { forgetConference, rejoin } from '../../store/rejoin';
import { IconButton } from '../common/IconButton';
import { text } from '../text';
import { callText } from '../text/en-call';
import './rejoin.css';

export function Rejoin({ uri }: { uri: string }) {
  const name = text.meeting.title(userOf(uri));
  return (
    <div className="rejoin">
      <p>
        <strong className="clipped">{name}</strong>
        <span className="quiet small">{callText.rejoinHint}</span>
      </p>
      <button className="button primary" autoFocus onClick={() => rejoin(uri, name)}>
        <RotateCw />
        {callText.rejoin}
      </button>
      <IconButton icon={X} label={text.dismiss} onClick={forgetConference} />
    </div>
  );
}
