import { Pause, RefreshCw } from 'lucide-react';
import type { CallState } from '../../call/state';
import { callText } from '../text/en-call';

/** Why the pictures are not live, if they are not. */
export function interruptionOf({ trouble, hold }: CallState): 'lost' | 'held' | undefined {
  if (trouble === 'media') return 'lost';
  return hold.local || hold.remote ? 'held' : undefined;
}

function explain({ trouble, hold, focus, remote }: CallState): { title: string; hint: string } {
  const { paused } = callText;
  if (trouble === 'media') return paused.lost;
  if (!hold.local) return paused.remote(remote.name);
  if (hold.remote) return paused.both(remote.name);
  return focus ? paused.away : paused.local(remote.name);
}

export function Interruption({ state }: { state: CallState }) {
  const { title, hint } = explain(state);
  return (
    <div className="absent interruption" role="status">
      <span className="sign">{state.trouble === 'media' ? <RefreshCw /> : <Pause />}</span>
      <strong>{title}</strong>
      <span className="quiet small">{hint}</span>
    </div>
  );
}
