import { playTone, type Tone } from '../media/tones';
import type { UserAgent } from '../sip/agent';
import { startAccount, stopAccount, useAccount, wakeAccount } from './account';
import { callStatus, currentPhone, detailedStatus, inCall, takeCalls, useCall, type CallStore } from './call';
import { inDemoRoom } from './demo';
import { loadProfile } from './profile';
import { rememberConference } from './rejoin';
import { followCall, useShare } from './share';
import { startSite } from './site';
import { watchSources } from './sources';
import { followHostMute } from './voice';
import { stayReachable } from './wakeful';

function publishAttributes(): void {
  const store = useCall.getState();
  Object.assign(document.body.dataset, {
    registration: useAccount.getState().registration.type,
    call: detailedStatus(store),
    clue: store.line.type === 'call' ? store.line.state.clue : 'off',
    sharing: useShare.getState().status,
    conference: (callStatus(store) === 'connected' && store.meeting?.uri) || '',
  });
}

function toneFor({ line, answering, referral, second }: CallStore): Tone | null {
  if (line.type !== 'call') return referral && 'ring';
  const { phase } = line.state;
  if (phase.type === 'ringing') return answering ? null : 'ring';
  if (second?.status === 'waiting') return 'waiting';
  // RFC 3960 §3.2: early media takes the place of the local tone.
  const early = line.streams.some(({ kind }) => kind === 'audio');
  return phase.type === 'calling' && phase.alerting && !early ? 'ringBack' : null;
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
  /** False makes a second caller hear that the site is busy. */
  callWaiting?: boolean;
  /** Runs once the profile is loaded, before anything acts on it. */
  prepare?(): void;
  /** Runs for each new user agent, once it has a phone. */
  onAgent?(agent: UserAgent): void;
}

/** Brings the stores to life. Importing them does nothing by itself. */
export function startApp({ prepare, onAgent, callWaiting = true }: Hooks = {}): void {
  loadProfile();
  prepare?.();
  startSite();
  startAccount({
    adopt(agent, config) {
      takeCalls(agent, config, () => callWaiting && !inDemoRoom());
      onAgent?.(agent);
    },
    isBusy: inCall,
  });
  stayReachable(wakeAccount);
  soundTones();
  watchSources();
  followHostMute();
  useCall.subscribe(followCall);
  useShare.subscribe(publishAttributes);
  useAccount.subscribe(publishAttributes);
  useCall.subscribe(publishAttributes);
  const stopRemembering = rememberConference();
  window.addEventListener('pagehide', () => {
    stopRemembering();
    currentPhone()?.close();
    stopAccount();
  });
  // A page from the back/forward cache has lost its registration and its devices.
  window.addEventListener('pageshow', ({ persisted }) => {
    if (persisted) location.reload();
  });
}
