import { useState, type ReactNode } from 'react';
import { parseAddress } from '../../sip/address';
import { POLICIES } from '../../store/kiosk/policy';
import { inForce, type Behaviour, type Fleet } from '../../store/kiosk/saved';
import { cleanName } from '../../store/url-parameters';
import { kiosk } from '../text/en-kiosk';

interface BehaviourFormProps {
  own: Behaviour;
  fleet: Fleet | null;
  onChange: (own: Behaviour) => void;
  onSubmit: (own: Behaviour) => void;
  children: ReactNode;
}

/** The settings that decide who sees the room, each with its effect in plain words. */
export function BehaviourForm({ own, fleet, onChange, onSubmit, children }: BehaviourFormProps) {
  const [malformed, setMalformed] = useState<string>();
  const shown = inForce({ own, fleet: fleet ?? {} });
  const managed = (key: string) => fleet !== null && key in fleet;
  const set = (part: Partial<Behaviour>) => onChange({ ...own, ...part });
  const words = kiosk.form;

  function submit() {
    const allow = own.allow.map((entry) => entry.trim()).filter(Boolean);
    const conference = own.conference.trim();
    const typed = [...(shown.answer === 'list' ? allow : []), conference];
    const bad = typed.find((entry) => entry && !parseAddress(entry, 'localhost').ok);
    setMalformed(bad);
    if (!bad) onSubmit({ ...own, name: own.name.trim(), allow, conference });
  }

  return (
    <form
      className="kiosk-form"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <label className="field">
        <span>{words.name}</span>
        <input
          className="input"
          value={shown.name}
          disabled={managed('name')}
          onChange={({ target }) => set({ name: cleanName(target.value) })}
        />
      </label>
      <fieldset className="field" disabled={managed('answer')}>
        <legend>{words.policy}</legend>
        <div className="kiosk-row">
          {POLICIES.map((answer) => (
            <button
              key={answer}
              type="button"
              className="button"
              aria-pressed={shown.answer === answer}
              onClick={() => set({ answer })}
            >
              {words.policies[answer]}
            </button>
          ))}
        </div>
        <p aria-live="polite">{words.effects[shown.answer]}</p>
      </fieldset>
      {shown.answer === 'list' && (
        <label className="field">
          <span>{words.allow}</span>
          <input
            className="input"
            value={shown.allow.join(',')}
            placeholder={words.allowHint}
            disabled={managed('allow')}
            onChange={({ target }) => set({ allow: target.value.split(/,|;(?=\s)/) })}
          />
        </label>
      )}
      <label className="kiosk-check">
        <input
          type="checkbox"
          checked={shown.muted}
          disabled={managed('muted')}
          onChange={({ target }) => set({ muted: target.checked })}
          onKeyDown={(event) => {
            // A remote has no space bar.
            if (event.key !== 'Enter') return;
            event.preventDefault();
            set({ muted: !shown.muted });
          }}
        />
        {words.muted}
      </label>
      <label className="field">
        <span>{words.conference}</span>
        <input
          className="input"
          value={shown.conference}
          placeholder={words.conferenceHint}
          disabled={managed('conference')}
          onChange={({ target }) => set({ conference: target.value })}
        />
      </label>
      {shown.conference && <p>{words.conferenceEffect}</p>}
      {Object.keys(own).some(managed) && <p className="quiet small">{words.managed}</p>}
      {malformed && (
        <p className="error" role="alert">
          {words.badAddress(malformed)}
        </p>
      )}
      {children}
    </form>
  );
}
