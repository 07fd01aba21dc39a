import { X } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { PIN_PATTERN } from '../../store/kiosk/pin';
import type { Behaviour, Saved } from '../../store/kiosk/saved';
import { change, hasPin, setPin, useKiosk } from '../../store/kiosk/state';
import { spreadOverMonitors, useMonitors } from '../../store/monitors';
import { onDemand } from '../common/on-demand';
import { text } from '../text';
import { kiosk } from '../text/en-kiosk';
import { screensText } from '../text/en-screens';
import { BehaviourForm } from './BehaviourForm';
import { PinPad } from './PinPad';
import { StartForm } from './StartForm';
import { useResting } from './use-resting';

const SetupPage = onDemand(async () => (await import('../setup/SetupPage')).default);

/** Settings that were left open lock themselves. An installer with a tape measure gets longer. */
const LOCK_MS = 2 * 60_000;
const SETUP_LOCK_MS = 15 * 60_000;

function Sheet({ onClose, children }: { onClose: () => void; children: ReactNode }) {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} className="kiosk-card" aria-label={kiosk.settings.title} onCancel={onClose}>
      {children}
      <button className="button compact kiosk-close" aria-label={text.close} onClick={onClose}>
        <X />
      </button>
    </dialog>
  );
}

interface SettingsProps {
  saved: Saved;
  onClose: () => void;
}

function SettingsForm({ saved, onClose, onSetup }: SettingsProps & { onSetup: () => void }) {
  const [own, setOwn] = useState(saved.own);
  const [newPin, setNewPin] = useState('');
  const monitorFault = useMonitors((monitors) => monitors.fault);
  const words = kiosk.settings;

  async function save(chosen: Behaviour) {
    if (newPin) await setPin(newPin);
    change({ own: chosen });
    onClose();
  }

  return (
    <>
      <h2>{words.title}</h2>
      <BehaviourForm own={own} fleet={saved.fleet} onChange={setOwn} onSubmit={(chosen) => void save(chosen)}>
        {!saved.fleet?.pin && (
          <>
            <label className="field">
              <span>{words.newPin}</span>
              <input
                className="input"
                type="password"
                inputMode="numeric"
                autoComplete="off"
                pattern={PIN_PATTERN}
                value={newPin}
                onChange={({ target }) => setNewPin(target.value)}
              />
            </label>
            {saved.pin ? (
              <button type="button" className="button" onClick={() => void setPin(null)}>
                {words.removePin}
              </button>
            ) : (
              <p className="quiet small">{words.noPin}</p>
            )}
          </>
        )}
        {monitorFault && (
          <p className="quiet small" role="status">
            {screensText.faults[monitorFault]}
          </p>
        )}
        <div className="kiosk-row">
          <button type="button" className="button" onClick={onSetup}>
            {words.setup}
          </button>
          <button type="button" className="button" onClick={() => void spreadOverMonitors()}>
            {words.monitors}
          </button>
          <button className="button primary">{words.save}</button>
        </div>
      </BehaviourForm>
    </>
  );
}

/** Everything that sits behind the PIN. */
export function Settings({ saved, first, onClose }: SettingsProps & { first: 'settings' | 'link' }) {
  const [page, setPage] = useState<'pin' | 'settings' | 'link' | 'setup'>(() =>
    hasPin(useKiosk.getState()) ? 'pin' : first,
  );
  const abandoned = useResting(page === 'setup' ? SETUP_LOCK_MS : LOCK_MS);
  useEffect(() => {
    if (abandoned) onClose();
  }, [abandoned, onClose]);

  if (page === 'setup') {
    return (
      <div className="kiosk-setup">
        <SetupPage onClose={() => setPage('settings')} />
      </div>
    );
  }
  return (
    <Sheet key={page} onClose={onClose}>
      {page === 'pin' && <PinPad onUnlock={() => setPage(first)} />}
      {page === 'link' && <StartForm />}
      {page === 'settings' && (
        <SettingsForm saved={saved} onClose={onClose} onSetup={() => setPage('setup')} />
      )}
    </Sheet>
  );
}
