/** The views of a call that is up, which the first page does without. */
import { Pause, Play, Users } from 'lucide-react';
import { useEffect } from 'react';
import type { CallState } from '../../call/state';
import { useAccount } from '../../store/account';
import { useCall, type PlayableStream } from '../../store/call';
import { setHold } from '../../store/in-call';
import { toggleSide, usePanels } from '../../store/panels';
import { stopFloating } from '../../store/picture-in-picture';
import { useSite } from '../../store/site';
import { ChatControl, ChatPanel, ChatPreview } from '../chat/Chat';
import { Control } from '../common/Control';
import { SidePanel } from '../common/SidePanel';
import { DevicesControl } from '../devices/DevicesControl';
import { AddSomeone } from '../meeting/AddSomeone';
import { HandControl } from '../meeting/HandControl';
import { Roster } from '../meeting/Roster';
import { ViewsControl } from '../picker/ViewsControl';
import { text } from '../text';
import { callText } from '../text/en-call';
import { ScreensControl } from '../wall/ScreensControl';
import { isPresent } from '../wall/tiles';
import { Wall } from '../wall/Wall';
import { More } from './More';
import { MutedHint } from './MutedHint';
import { Activity, ShareControl } from './Sharing';
import { useShortcuts } from './shortcuts';

export { LayoutSwitch } from '../meeting/LayoutSwitch';
export { Aside } from './Aside';
export { Sound } from './Sound';

export function Pictures({ state, streams }: { state: CallState; streams: readonly PlayableStream[] }) {
  const screens = useSite((site) => site.screens);
  const turn = useCall((store) => store.turn);
  useShortcuts();
  useEffect(() => stopFloating, []);
  return (
    <>
      <Wall key={turn} state={state} streams={streams} screens={screens} />
      <Activity state={state} />
      <ChatPreview state={state} />
      <MutedHint />
    </>
  );
}

export function CallControls({ state }: { state: CallState }) {
  const rosterOpen = usePanels(({ side }) => side === 'roster');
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
          icon={Users}
          label={text.controls.participants}
          data-count={meeting.participants.filter(isPresent).length || undefined}
          aria-expanded={rosterOpen}
          onClick={() => toggleSide('roster')}
        />
      )}
      {!meeting && !adding && conferences && <AddSomeone partner={state.remote.name} />}
      <ChatControl state={state} />
      {meeting && <HandControl meeting={meeting} />}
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

export function Panel({ state }: { state: CallState }) {
  const meeting = useCall((store) => store.meeting);
  const side = usePanels((panels) => panels.side);
  if (side === 'chat') return <ChatPanel state={state} />;
  if (side !== 'roster' || !meeting) return null;
  return (
    <SidePanel title={text.controls.participants}>
      <Roster meeting={meeting} info={state.advertisement} />
    </SidePanel>
  );
}
