import { Phone } from 'lucide-react';
import { useState } from 'react';
import { dial, type AddressFault } from '../../store/call';
import { setCallee, useProfile } from '../../store/profile';
import { text } from '../text';

export function DialForm() {
  const callee = useProfile((profile) => profile.callee);
  const [fault, setFault] = useState<AddressFault | null>(null);
  return (
    <form
      className="field"
      onSubmit={(event) => {
        event.preventDefault();
        setFault(dial(callee));
      }}
    >
      <label htmlFor="callee">{text.home.callee}</label>
      <div className="dial">
        <input
          id="callee"
          className="input"
          value={callee}
          placeholder={text.home.calleePlaceholder}
          autoCapitalize="off"
          autoComplete="off"
          spellCheck={false}
          aria-invalid={fault !== null}
          aria-describedby={fault ? 'callee-fault' : undefined}
          onChange={(event) => {
            setCallee(event.target.value);
            setFault(null);
          }}
        />
        <button className="button primary">
          <Phone />
          {text.home.call}
        </button>
      </div>
      {fault && (
        <p id="callee-fault" className="error" role="alert">
          {text.home.addressFaults[fault]}
        </p>
      )}
    </form>
  );
}
