import { UserPlus } from 'lucide-react';
import { useState } from 'react';
import { addSomeone } from '../../store/meeting';
import { AddressForm } from '../common/AddressForm';
import { PanelControl } from '../common/PanelControl';
import { text } from '../text';

export function AddSomeone({ partner }: { partner: string }) {
  const [address, setAddress] = useState('');
  return (
    <PanelControl icon={UserPlus} label={text.controls.addSomeone} title={text.meeting.addTitle}>
      {(close) => (
        <>
          <AddressForm
            label={text.meeting.whomToAdd}
            action={text.meeting.add}
            icon={UserPlus}
            value={address}
            autoFocus
            onChange={setAddress}
            onSubmit={(typed) => {
              const fault = addSomeone(typed);
              if (!fault) close();
              return fault;
            }}
          />
          <p className="quiet small">{text.meeting.addHint(partner)}</p>
        </>
      )}
    </PanelControl>
  );
}
