import { LayoutGrid, SquareUser } from 'lucide-react';
import { setLayout, useCall } from '../../store/call';
import { text } from '../text';

const LAYOUTS = [
  ['speaker', SquareUser],
  ['gallery', LayoutGrid],
] as const;

export function LayoutSwitch() {
  const current = useCall(({ layout, pickedView }) => (pickedView === null ? layout.type : null));
  return (
    <div className="segments layout-switch" role="group" aria-label={text.meeting.layout}>
      {LAYOUTS.map(([type, Icon]) => (
        <button
          key={type}
          className="button compact"
          title={text.meeting.layouts[type]}
          aria-pressed={type === current}
          onClick={() => setLayout({ type })}
        >
          <Icon />
          {text.meeting.layouts[type]}
        </button>
      ))}
    </div>
  );
}
