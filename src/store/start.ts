import { playTone, type Tone } from '../media/tones';
import { startAccount, stopAccount, useAccount } from './account';
import { callStatus, hangUp, inCall, takeCalls, useCall, type CallStore } from './call';
import { loadProfile } from './profile';
import { startSite } from './site';

function publishAttributes(): void {
  const store = useCall.getState();
  Object.assign(document.body.dataset, {
    registration: useAccount.getState().registration.type,
    call: callStatus(store),
    clue: store.line.type === 'call' ? store.line.state.clue : 'off',
  });
}

function toneFor({ line, answering }: CallStore): Tone | null {
  if (line.type !== 'call') return null;
  const { phase } = line.state;
  if (phase.type === 'ringing') return answering ? null : 'ring';
  return phase.type === 'calling' && phase.alerting ? 'ringBack' : null;
}

function soundTones(): void {
  let stop: (() => void) | null = null;
  useCall.subscribe((now, before) => {
    const tone = toneFor(now);
    if (tone === toneFor(before)) return;
    stop?.();
    stop = tone && playTone(tone);
  });
}

/** Brings the stores to life. Importing them does nothing by itself. */
export function startApp(): void {
  loadProfile();
  startSite();
  startAccount({ adopt: takeCalls, isBusy: inCall });
  soundTones();
  useAccount.subscribe(publishAttributes);
  useCall.subscribe(publishAttributes);
  window.addEventListener('pagehide', () => {
    hangUp();
    stopAccount();
  });
  // A page from the back/forward cache has lost its registration and its devices.
  window.addEventListener('pageshow', ({ persisted }) => {
    if (persisted) location.reload();
  });
}
