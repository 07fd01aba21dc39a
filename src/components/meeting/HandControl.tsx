import { Hand } from 'lucide-react';
import type { MeetingState } from '../../call/meeting-state';
import { toggleHand } from '../../store/meeting';
import { Control } from '../common/Control';
import { callText } from '../text/en-call';

export const isOwnHandRaised = ({ participants }: MeetingState): boolean =>
  participants.some(({ isSelf, handRaised }) => isSelf && handRaised);

export function HandControl({ meeting }: { meeting: MeetingState }) {
  if (!meeting.takesOrders) return null;
  const raised = isOwnHandRaised(meeting);
  return (
    <div className="hand-control">
      <Control
        icon={Hand}
        label={callText.hand[raised ? 'lower' : 'raise'].item}
        tone={raised ? 'off' : 'plain'}
        onClick={toggleHand}
      />
    </div>
  );
}
