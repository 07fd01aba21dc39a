import type { LucideIcon } from 'lucide-react';
import { useId, useState } from 'react';
import type { AddressFault } from '../../store/call';
import { text } from '../text';

interface AddressFormProps {
  label: string;
  action: string;
  icon: LucideIcon;
  value: string;
  autoFocus?: boolean;
  onChange: (value: string) => void;
  onSubmit: (value: string) => AddressFault | null;
}

export function AddressForm({
  label,
  action,
  icon: Icon,
  value,
  autoFocus,
  onChange,
  onSubmit,
}: AddressFormProps) {
  const id = useId();
  const [fault, setFault] = useState<AddressFault | null>(null);
  return (
    <form
      className="field"
      onSubmit={(event) => {
        event.preventDefault();
        setFault(onSubmit(value));
      }}
    >
      <label htmlFor={id}>{label}</label>
      <div className="dial">
        <input
          id={id}
          className="input"
          value={value}
          placeholder={text.home.calleePlaceholder}
          autoCapitalize="off"
          autoComplete="off"
          autoFocus={autoFocus}
          spellCheck={false}
          aria-invalid={fault !== null}
          aria-describedby={fault ? `${id}-fault` : undefined}
          onChange={(event) => {
            onChange(event.target.value);
            setFault(null);
          }}
        />
        <button className="button primary">
          <Icon />
          {action}
        </button>
      </div>
      {fault && (
        <p id={`${id}-fault`} className="error" role="alert">
          {text.home.addressFaults[fault]}
        </p>
      )}
    </form>
  );
}
