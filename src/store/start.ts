import { playTone, type Tone } from '../media/tones';
import type { UserAgent } from '../sip/agent';
import { startAccount, stopAccount, useAccount, wakeAccount } from './account';
import { callStatus, hangUp, inCall, takeCalls, useCall, type CallStore } from './call';
import { loadProfile } from './profile';
import { followCall, useShare } from './share';
import { startSite } from './site';
import { watchSources } from './sources';
import { stayReachable } from './wakeful';

function publishAttributes(): void {
  const store = useCall.getState();
  Object.assign(document.body.dataset, {
    registration: useAccount.getState().registration.type,
    call: callStatus(store),
    clue: store.line.type === 'call' ? store.line.state.clue : 'off',
    sharing: useShare.getState().status,
    conference: (callStatus(store) === 'connected' && store.meeting?.uri) || '',
  });
}

function toneFor({ line, answering, referral }: CallStore): Tone | null {
  if (line.type !== 'call') return referral && 'ring';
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

interface Hooks {
  /** Runs once the profile is loaded, before anything acts on it. */
  prepare?(): void;
  /** Runs for each new user agent, once it has a phone. */
  onAgent?(agent: UserAgent): void;
}

/** Brings the stores to life. Importing them does nothing by itself. */
export function startApp({ prepare, onAgent }: Hooks = {}): void {
  loadProfile();
  prepare?.();
  startSite();
  startAccount({
    adopt(agent, config) {
      takeCalls(agent, config);
      onAgent?.(agent);
    },
    isBusy: inCall,
  });
  stayReachable(wakeAccount);
  soundTones();
  watchSources();
  useCall.subscribe(followCall);
  useShare.subscribe(publishAttributes);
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
