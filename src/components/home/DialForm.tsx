import { Phone, Users } from 'lucide-react';
import { useAccount } from '../../store/account';
import { dial } from '../../store/call';
import { prepareCall } from '../../store/head-start';
import { newConference } from '../../store/meeting';
import { setAnonymous, setCallee, useProfile } from '../../store/profile';
import { AddressForm } from '../common/AddressForm';
import { text } from '../text';

export function DialForm() {
  const callee = useProfile((profile) => profile.callee);
  const anonymous = useProfile((profile) => profile.anonymous);
  const conferences = useAccount(({ config }) => !config || config.conferenceFactory !== undefined);
  const isGuest = useAccount(({ proof }) => proof === 'guest-link');
  return (
    <div className="start" onPointerEnter={prepareCall} onInput={prepareCall} onFocus={prepareCall}>
      <AddressForm
        label={text.home.callee}
        action={text.home.call}
        icon={Phone}
        value={callee}
        onChange={setCallee}
        onSubmit={dial}
      />
      {conferences && !isGuest && (
        <button className="button" onClick={() => newConference(text.meeting.untitled)}>
          <Users />
          {text.home.newConference}
        </button>
      )}
      {!isGuest && (
        <label className="check small quiet">
          <input
            type="checkbox"
            checked={anonymous}
            onChange={(event) => setAnonymous(event.target.checked)}
          />
          {text.home.anonymous}
        </label>
      )}
    </div>
  );
}
