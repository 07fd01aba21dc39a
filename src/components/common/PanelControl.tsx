import { X, type LucideIcon } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { text } from '../text';
import { Control } from './Control';
import { IconButton } from './IconButton';
import './panel.css';

interface PanelControlProps {
  icon: LucideIcon;
  label: string;
  title: string;
  children: (close: () => void) => ReactNode;
}

/** A control and its panel. A native popover brings Escape, light dismissal and focus order. */
export function PanelControl({ icon, label, title, children }: PanelControlProps) {
  const id = useId();
  const [open, setOpen] = useState(false);
  const [panel, setPanel] = useState<HTMLElement | null>(null);
  const close = () => panel?.hidePopover();
  return (
    <>
      <Control icon={icon} label={label} aria-expanded={open} popoverTarget={id} />
      <div
        ref={setPanel}
        id={id}
        className="panel"
        popover="auto"
        role="dialog"
        aria-label={title}
        onToggle={(event) => setOpen(event.newState === 'open')}
      >
        <header>
          <h2>{title}</h2>
          <IconButton icon={X} label={text.close} onClick={close} />
        </header>
        {open && children(close)}
      </div>
    </>
  );
}
