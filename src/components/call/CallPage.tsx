import { PhoneOff } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { userOf } from '../../sip/address';
import { hangUp, useCall, type Line } from '../../store/call';
import { usePanels } from '../../store/panels';
import { Avatar } from '../common/Avatar';
import { Control, DeviceControls } from '../common/Control';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { onDemand } from '../common/on-demand';
import { SelfView } from '../common/SelfView';
import { text } from '../text';
import './call.css';
import { Aside, CallControls, LayoutSwitch, Panel, Pictures, Sound } from './connected-views';

const Lobby = onDemand(async () => (await import('../meeting/RosterDoor')).Lobby);
const Knocks = onDemand(async () => (await import('../meeting/RosterDoor')).Knocks);

function describe(line: Exclude<Line, { type: 'idle' }>): { name: string; progress: string | null } {
  if (line.type === 'preparing') {
    const name = line.callee.type === 'named' ? line.callee.name : line.callee.text;
    return { name, progress: text.call.preparing };
  }
  const { phase, remote } = line.state;
  if (phase.type !== 'calling') return { name: remote.name, progress: null };
  if (phase.queued) return { name: remote.name, progress: text.call.queued };
  return { name: remote.name, progress: phase.alerting ? text.call.alerting : text.call.calling };
}

function Duration() {
  const since = useCall((store) => store.since);
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, Math.round((now - (since ?? now)) / 1000));
  const clock = new Date(seconds * 1000).toISOString().slice(11, 19).replace(/^00:/, '');
  return <time className="quiet">{clock}</time>;
}

export function CallPage() {
  const line = useCall((store) => store.line);
  const meeting = useCall((store) => store.meeting);
  const rosterOpen = usePanels(({ side }) => side === 'roster');
  const page = useRef<HTMLElement>(null);
  // The button that had the focus went with the first page.
  useEffect(() => page.current?.focus(), []);
  if (line.type === 'idle') return null;

  const { name: party, progress } = describe(line);
  const name = meeting ? text.meeting.title(userOf(meeting.uri)) : party;
  const call =
    line.type === 'call' && !progress
      ? { ...line, state: { ...line.state, remote: { ...line.state.remote, name } } }
      : null;
  return (
    <main ref={page} className="call" tabIndex={-1}>
      <p className="unseen" role="status">
        {progress ?? text.call.connected(name)}
      </p>
      <div className="stage">
        {call ? (
          <Pictures state={call.state} streams={call.streams} />
        ) : progress === text.call.queued ? (
          <Lobby conference={name} />
        ) : (
          <div className="calling">
            <Avatar name={name} ringing />
            <h1>{name}</h1>
            <p className="quiet" aria-hidden>
              {progress}
            </p>
          </div>
        )}
        <SelfView inset />
        {meeting?.isHost && !rosterOpen && <Knocks />}
        <DeviceAdvice dismissible />
        {line.type === 'call' && <Sound streams={line.streams} held={line.state.hold.remote} />}
        {line.type === 'call' && <Aside />}
      </div>
      {call && <Panel state={call.state} />}
      <footer className="call-bar">
        {call && (
          <div className="call-title">
            <h1 className="clipped">{name}</h1>
            <Duration />
          </div>
        )}
        <div className="controls" role="group" aria-label={text.controls.label}>
          <DeviceControls />
          {call && <CallControls state={call.state} />}
          <Control icon={PhoneOff} label={text.controls.hangUp} tone="end" onClick={hangUp} />
        </div>
        {call && meeting && <LayoutSwitch />}
      </footer>
    </main>
  );
}
