import { useEffect, useRef } from 'react';
import { callStatus, useCall } from '../../store/call';
import type { Saved } from '../../store/kiosk/saved';
import { useKiosk } from '../../store/kiosk/state';
import { useSite } from '../../store/site';
import { App } from '../App';
import { preloadConnectedViews } from '../call/connected-views';
import { kiosk } from '../text/en-kiosk';
import { followArrow } from './arrows';
import { IdleScreen } from './IdleScreen';
import './kiosk.css';
import { StartForm } from './StartForm';
import { useResting } from './use-resting';

export { openKiosk } from '../../store/kiosk/run';

const CONTROLS_MS = 5000;

function LiveSign() {
  const { muted, devices } = useSite();
  return (
    <p className="kiosk-live" role="status">
      <strong>{kiosk.live.title}</strong>
      {kiosk.live.sending(devices.cameras.length > 0, !muted && devices.microphoneStatus === 'ready')}
    </p>
  );
}

function Running({ saved }: { saved: Saved }) {
  const status = useCall(callStatus);
  const resting = useResting(CONTROLS_MS, status);
  const blindTouch = useRef(false);
  // Fetched now, since the server may be away or upgraded by the first call.
  useEffect(() => preloadConnectedViews(), []);
  return (
    <div
      className="kiosk"
      data-resting={resting || undefined}
      onPointerDownCapture={({ pointerType }) => (blindTouch.current = resting && pointerType === 'touch')}
      onClickCapture={(event) => {
        // The touch that brings the controls back must not press an unseen Hang up.
        if (blindTouch.current && event.target instanceof Element && event.target.closest('.call-bar')) {
          event.stopPropagation();
        }
        blindTouch.current = false;
      }}
    >
      <App home={<IdleScreen saved={saved} />} />
      {status !== 'idle' && status !== 'ringing' && status !== 'calling' && <LiveSign />}
    </div>
  );
}

export function Kiosk() {
  const saved = useKiosk((store) => store.saved);
  useEffect(() => {
    window.addEventListener('keydown', followArrow);
    return () => window.removeEventListener('keydown', followArrow);
  }, []);
  if (saved) return <Running saved={saved} />;
  return (
    <main className="kiosk kiosk-start">
      <div className="kiosk-card">
        <StartForm />
      </div>
    </main>
  );
}
