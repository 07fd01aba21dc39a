import { LayoutPanelTop, X } from 'lucide-react';
import { useRef, useState } from 'react';
import type { CallState } from '../../call/state';
import { pickView } from '../../store/call';
import { Control } from '../common/Control';
import { text } from '../text';
import { Picker } from './Picker';
import './picker.css';

/** The Views button and its panel. A native popover brings Escape, light dismissal and focus order. */
export function ViewsControl({ state }: { state: CallState }) {
  const [open, setOpen] = useState(false);
  const panel = useRef<HTMLDivElement>(null);
  const close = () => panel.current?.hidePopover();
  return (
    <>
      <Control
        icon={LayoutPanelTop}
        label={text.controls.views}
        aria-expanded={open}
        popoverTarget="picker"
      />
      <div
        ref={panel}
        id="picker"
        className="picker"
        popover="auto"
        role="dialog"
        aria-labelledby="picker-title"
        onToggle={(event) => setOpen(event.newState === 'open')}
      >
        <header>
          <h2 id="picker-title">{text.picker.title}</h2>
          <button className="button compact" aria-label={text.picker.close} onClick={close}>
            <X />
          </button>
        </header>
        <Picker
          state={state}
          onPick={(view) => {
            pickView(view);
            close();
          }}
        />
      </div>
    </>
  );
}
