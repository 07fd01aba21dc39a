import { useState } from 'react';
import { sendTones } from '../../store/in-call';
import { callText } from '../text/en-call';

const KEYS = [...'123456789*0#'];
const SHOWN_KEYS = 18;

export function Keypad() {
  const [sent, setSent] = useState('');
  const press = (key: string) => {
    sendTones(key);
    setSent((keys) => (keys + key).slice(-SHOWN_KEYS));
  };
  return (
    <div
      className="keypad"
      role="group"
      aria-label={callText.keypad.item}
      onKeyDown={({ key, repeat }) => KEYS.includes(key) && !repeat && press(key)}
    >
      <output aria-label={callText.keypad.sent}>{sent}</output>
      {KEYS.map((key, index) => (
        <button key={key} className="button" autoFocus={index === 0} onClick={() => press(key)}>
          {key}
        </button>
      ))}
    </div>
  );
}
