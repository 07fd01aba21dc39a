import { X } from 'lucide-react';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import { closeSide } from '../../store/panels';
import { text } from '../text';
import { IconButton } from './IconButton';
import './panel.css';

/** Stands beside the pictures, and stays while the person uses the rest of the page. */
export function SidePanel({ title, children }: { title: string; children: ReactNode }) {
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const [element, opener] = [panel.current, document.activeElement];
    (element?.querySelector('textarea') ?? element)?.focus();
    return () => {
      if (element?.contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <aside
      ref={panel}
      className="side-panel"
      aria-label={title}
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && closeSide()}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label={text.close} onClick={closeSide} />
      </header>
      {children}
    </aside>
  );
}
