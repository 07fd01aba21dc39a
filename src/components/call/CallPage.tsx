import { PhoneOff, Users } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { userOf } from '../../sip/address';
import { useAccount } from '../../store/account';
import { hangUp, useCall, type Line } from '../../store/call';
import { useSite } from '../../store/site';
import { Avatar } from '../common/Avatar';
import { Control, DeviceControls } from '../common/Control';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { onDemand } from '../common/on-demand';
import { SelfView } from '../common/SelfView';
import { AddSomeone } from '../meeting/AddSomeone';
import { LayoutSwitch } from '../meeting/LayoutSwitch';
import { SidePanel } from '../meeting/SidePanel';
import { ViewsControl } from '../picker/ViewsControl';
import { text } from '../text';
import { isPresent } from '../wall/tiles';
import { Wall } from '../wall/Wall';
import './call.css';
import { Activity, ShareControl } from './Sharing';
import { Sound } from './Sound';

const Roster = onDemand(async () => (await import('../meeting/Roster')).Roster);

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
  const meeting = useCall((store) => store.meeting);
  const adding = useCall((store) => store.adding);
  const conferences = useAccount(({ config }) => config?.conferenceFactory !== undefined);
  const [rosterOpen, setRosterOpen] = useState(false);
  const rosterButton = useRef<HTMLButtonElement>(null);
  const page = useRef<HTMLElement>(null);
  // The button that had the focus went with the first page.
  useEffect(() => page.current?.focus(), []);
  if (line.type === 'idle') return null;

  const { name: party, progress } = describe(line);
  const name = meeting ? text.meeting.title(userOf(meeting.uri)) : party;
  const closeRoster = () => {
    setRosterOpen(false);
    rosterButton.current?.focus();
  };
  const call = line.type === 'call' && !progress ? line : null;
  return (
    <main ref={page} className="call" tabIndex={-1}>
      <p className="unseen" role="status">
        {progress ?? text.call.connected(name)}
      </p>
      <div className="stage">
        {call ? (
          <Wall
            state={{ ...call.state, remote: { ...call.state.remote, name } }}
            streams={call.streams}
            screens={screens}
          />
        ) : (
          <div className="calling">
            <Avatar name={name} ringing />
            <h1>{name}</h1>
            <p className="quiet" aria-hidden>
              {progress}
            </p>
          </div>
        )}
        <Activity />
        <SelfView />
        <DeviceAdvice dismissible />
        {call && <Sound streams={call.streams} />}
      </div>
      {call && meeting && rosterOpen && (
        <SidePanel title={text.controls.participants} onClose={closeRoster}>
          <Roster meeting={meeting} info={call.state.advertisement} />
        </SidePanel>
      )}
      <footer className="call-bar">
        {call && (
          <div className="call-title">
            <h1 className="clipped">{name}</h1>
            <Duration />
          </div>
        )}
        <div className="controls" role="group" aria-label={text.controls.label}>
          <DeviceControls />
          {call && <ShareControl />}
          {call && <ViewsControl state={call.state} />}
          {call && meeting && (
            <Control
              ref={rosterButton}
              icon={Users}
              label={text.controls.participants}
              data-count={meeting.participants.filter(isPresent).length || undefined}
              aria-expanded={rosterOpen}
              onClick={() => setRosterOpen(!rosterOpen)}
            />
          )}
          {call && !meeting && !adding && conferences && <AddSomeone partner={name} />}
          <Control icon={PhoneOff} label={text.controls.hangUp} tone="end" onClick={hangUp} />
        </div>
        {call && meeting && <LayoutSwitch />}
      </footer>
    </main>
  );
}
