/** The views of a call that is up, which the first page does without. */
import { Pause, Play, Users } from 'lucide-react';
import type { Ref } from 'react';
import type { CallState } from '../../call/state';
import { useAccount } from '../../store/account';
import { useCall, type PlayableStream } from '../../store/call';
import { setHold } from '../../store/in-call';
import { useSite } from '../../store/site';
import { Control } from '../common/Control';
import { DevicesControl } from '../devices/DevicesControl';
import { AddSomeone } from '../meeting/AddSomeone';
import { Roster } from '../meeting/Roster';
import { SidePanel } from '../meeting/SidePanel';
import { ViewsControl } from '../picker/ViewsControl';
import { text } from '../text';
import { callText } from '../text/en-call';
import { ScreensControl } from '../wall/ScreensControl';
import { isPresent } from '../wall/tiles';
import { Wall } from '../wall/Wall';
import { More } from './More';
import { Activity, ShareControl } from './Sharing';

export { LayoutSwitch } from '../meeting/LayoutSwitch';
export { Aside } from './Aside';
export { Sound } from './Sound';

export function Pictures({ state, streams }: { state: CallState; streams: readonly PlayableStream[] }) {
  const screens = useSite((site) => site.screens);
  const turn = useCall((store) => store.turn);
  return (
    <>
      <Wall key={turn} state={state} streams={streams} screens={screens} />
      <Activity state={state} />
    </>
  );
}

interface CallControlsProps {
  state: CallState;
  rosterOpen: boolean;
  rosterButton: Ref<HTMLButtonElement>;
  onRoster: () => void;
}

export function CallControls({ state, rosterOpen, rosterButton, onRoster }: CallControlsProps) {
  const meeting = useCall((store) => store.meeting);
  const adding = useCall((store) => store.adding);
  const holding = useCall(({ wants }) => wants.hold);
  const conferences = useAccount(({ config }) => config?.conferenceFactory !== undefined);
  return (
    <>
      <DevicesControl />
      <ShareControl />
      <ViewsControl state={state} />
      <ScreensControl info={state.advertisement} />
      {meeting && (
        <Control
          ref={rosterButton}
          icon={Users}
          label={text.controls.participants}
          data-count={meeting.participants.filter(isPresent).length || undefined}
          aria-expanded={rosterOpen}
          onClick={onRoster}
        />
      )}
      {!meeting && !adding && conferences && <AddSomeone partner={state.remote.name} />}
      <Control
        icon={holding ? Play : Pause}
        label={holding ? callText.resume : callText.hold}
        tone={holding ? 'off' : 'plain'}
        onClick={() => setHold(!holding)}
      />
      <More state={state} />
    </>
  );
}

export function RosterPanel({ state, onClose }: { state: CallState; onClose: () => void }) {
  const meeting = useCall((store) => store.meeting);
  if (!meeting) return null;
  return (
    <SidePanel title={text.controls.participants} onClose={onClose}>
      <Roster meeting={meeting} info={state.advertisement} />
    </SidePanel>
  );
}
