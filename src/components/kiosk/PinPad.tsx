import { Check, Delete } from 'lucide-react';
import { useState } from 'react';
import type { PinVerdict } from '../../store/kiosk/pin';
import { tryPin } from '../../store/kiosk/state';
import { kiosk } from '../text/en-kiosk';

function complaint(verdict: PinVerdict | null): string {
  if (!verdict || verdict.type === 'right') return '';
  return verdict.type === 'wait' ? kiosk.pin.wait(verdict.seconds) : kiosk.pin[verdict.type];
}

export function PinPad({ onUnlock }: { onUnlock: () => void }) {
  const [pin, setPin] = useState('');
  const [verdict, setVerdict] = useState<PinVerdict | null>(null);

  async function submit() {
    if (!pin) return;
    setPin('');
    setVerdict(null);
    const result = await tryPin(pin);
    if (result.type === 'right') onUnlock();
    else setVerdict(result);
  }

  const digit = (key: string) => (
    <button key={key} type="button" className="button" onClick={() => setPin(pin + key)}>
      {key}
    </button>
  );
  return (
    <form
      className="kiosk-form"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      <h2>{kiosk.pin.title}</h2>
      <input
        className="input"
        type="password"
        inputMode="none"
        autoComplete="off"
        aria-label={kiosk.pin.label}
        value={pin}
        onChange={({ target }) => setPin(target.value)}
      />
      <div className="kiosk-keys">
        {[...'123456789'].map(digit)}
        <button
          type="button"
          className="button"
          aria-label={kiosk.pin.erase}
          onClick={() => setPin(pin.slice(0, -1))}
        >
          <Delete />
        </button>
        {digit('0')}
        <button className="button primary" aria-label={kiosk.pin.unlock}>
          <Check />
        </button>
      </div>
      <p className="error" role="alert">
        {complaint(verdict)}
      </p>
    </form>
  );
}
