import { setShortcuts, useProfile } from '../../store/profile';
import { Sheet } from '../common/Sheet';
import { callText } from '../text/en-call';
import './shortcut-list.css';
import { SHORTCUTS } from './shortcuts';

export function ShortcutList() {
  const on = useProfile((profile) => profile.shortcuts);
  const words = callText.shortcuts;
  const keys = Object.keys(SHORTCUTS) as (keyof typeof SHORTCUTS)[];
  const rows = [[words.space, words.talk], ...keys.map((key) => [key.toUpperCase(), words.keys[key]])];
  return (
    <Sheet title={words.item}>
      <dl className="shortcut-list">
        {rows.map(([key, meaning]) => (
          <div key={key}>
            <dt>
              <kbd>{key}</kbd>
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <label className="check small">
        <input type="checkbox" checked={on} onChange={(event) => setShortcuts(event.target.checked)} />
        {words.use}
      </label>
    </Sheet>
  );
}
