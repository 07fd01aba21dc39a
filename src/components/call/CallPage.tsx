import { PhoneOff } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { hangUp, useCall, type Line } from '../../store/call';
import { useSite } from '../../store/site';
import { Avatar } from '../common/Avatar';
import { Control, DeviceControls } from '../common/Control';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { SelfView } from '../common/SelfView';
import { ViewsControl } from '../picker/ViewsControl';
import { text } from '../text';
import { Wall } from '../wall/Wall';
import './call.css';
import { Sound } from './Sound';

function describe(line: Exclude<Line, { type: 'idle' }>): { name: string; progress: string | null } {
  if (line.type === 'preparing') {
    const name = line.callee.type === 'named' ? line.callee.name : line.callee.text;
    return { name, progress: text.call.preparing };
  }
  const { phase, remote } = line.state;
  if (phase.type !== 'calling') return { name: remote.name, progress: null };
  return { name: remote.name, progress: phase.alerting ? text.call.alerting : text.call.calling };
}

function Duration() {
  const [seconds, setSeconds] = useState(0);
  useEffect(() => {
    const start = Date.now();
    const timer = setInterval(() => setSeconds(Math.round((Date.now() - start) / 1000)), 1000);
    return () => clearInterval(timer);
  }, []);
  const clock = new Date(seconds * 1000).toISOString().slice(11, 19).replace(/^00:/, '');
  return <time className="quiet">{clock}</time>;
}

export function CallPage() {
  const line = useCall((store) => store.line);
  const screens = useSite((site) => site.screens);
  const page = useRef<HTMLElement>(null);
  // The button that had the focus went with the first page.
  useEffect(() => page.current?.focus(), []);
  if (line.type === 'idle') return null;

  const { name, progress } = describe(line);
  const call = line.type === 'call' && !progress ? line : null;
  return (
    <main ref={page} className="call" tabIndex={-1}>
      <p className="unseen" role="status">
        {progress ?? text.call.connected(name)}
      </p>
      <div className="stage">
        {call ? (
          <Wall state={call.state} streams={call.streams} screens={screens} />
        ) : (
          <div className="calling">
            <Avatar name={name} ringing />
            <h1>{name}</h1>
            <p className="quiet" aria-hidden>
              {progress}
            </p>
          </div>
        )}
        <SelfView />
        <DeviceAdvice dismissible />
        {call && <Sound streams={call.streams} />}
      </div>
      <footer className="call-bar">
        {call && (
          <div className="call-title">
            <h1 className="clipped">{name}</h1>
            <Duration />
          </div>
        )}
        <div className="controls" role="group" aria-label={text.controls.label}>
          <DeviceControls />
          {call && <ViewsControl state={call.state} />}
          <Control icon={PhoneOff} label={text.controls.hangUp} tone="end" onClick={hangUp} />
        </div>
      </footer>
    </main>
  );
}
