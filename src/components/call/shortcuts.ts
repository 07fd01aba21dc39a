/** The keys of a call. */
import { useEffect } from 'react';
import { useCall } from '../../store/call';
import { toggleHand } from '../../store/meeting';
import { showSheet, toggleSide, usePanels } from '../../store/panels';
import { toggleFloating } from '../../store/picture-in-picture';
import { useProfile } from '../../store/profile';
import { startSharing, stopSharing, useShare } from '../../store/share';
import { setMuted, toggleCamera, toggleMute, useSite } from '../../store/site';

export const SHORTCUTS = {
  m: toggleMute,
  v: toggleCamera,
  s: () => (useShare.getState().status === 'off' ? startSharing() : stopSharing()),
  c: () => toggleSide('chat'),
  p: () => useCall.getState().meeting && toggleSide('roster'),
  h: toggleHand,
  i: toggleFloating,
  '?': () => showSheet('shortcuts'),
};

const within = ({ target }: Event, selector: string): boolean =>
  target instanceof Element && target.closest(selector) !== null;

function listen(signal: AbortSignal): void {
  let talking = false;
  /** Space presses a button that was reached by keyboard, but not one that was last clicked. */
  let clicked = false;
  const stopTalking = () => {
    if (talking) setMuted(true);
    talking = false;
  };
  const onKey = (event: KeyboardEvent) => {
    const key = event.key.toLowerCase();
    if (key === 'tab' || key.startsWith('arrow')) clicked = false;
    const typing = within(event, 'input, textarea, select') || usePanels.getState().sheet !== null;
    if (typing || event.ctrlKey || event.metaKey || event.altKey || !useProfile.getState().shortcuts) return;
    if (key === ' ') {
      if (!talking && (!useSite.getState().muted || (!clicked && within(event, 'button, summary')))) return;
      event.preventDefault();
      if (!talking && !event.repeat) {
        talking = true;
        setMuted(false);
      }
    } else if (Object.hasOwn(SHORTCUTS, key) && !event.repeat) {
      event.preventDefault();
      void SHORTCUTS[key as keyof typeof SHORTCUTS]();
    }
  };
  const onRelease = (event: KeyboardEvent) => {
    if (event.key !== ' ' || !talking) return;
    event.preventDefault();
    stopTalking();
  };
  window.addEventListener('keydown', onKey, { signal });
  window.addEventListener('keyup', onRelease, { signal });
  window.addEventListener('pointerdown', () => (clicked = true), { signal });
  // The key may be let go in another window.
  window.addEventListener('blur', stopTalking, { signal });
  signal.addEventListener('abort', stopTalking);
}

export function useShortcuts(): void {
  useEffect(() => {
    const lifetime = new AbortController();
    listen(lifetime.signal);
    return () => lifetime.abort();
  }, []);
}
