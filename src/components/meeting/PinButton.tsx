import { Pin, PinOff } from 'lucide-react';
import { setLayout, useCall } from '../../store/call';
import { IconButton } from '../common/IconButton';
import { text } from '../text';

export function PinButton({ name, sceneId }: { name: string; sceneId: string }) {
  const pinned = useCall(({ layout }) => layout.type === 'pinned' && layout.sceneId === sceneId);
  return pinned ? (
    <IconButton
      icon={PinOff}
      label={text.meeting.unpin(name)}
      data-on=""
      onClick={() => setLayout({ type: 'speaker' })}
    />
  ) : (
    <IconButton
      icon={Pin}
      label={text.meeting.pin(name)}
      onClick={() => setLayout({ type: 'pinned', sceneId })}
    />
  );
}
