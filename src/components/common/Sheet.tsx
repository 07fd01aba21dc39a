import { X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { showSheet } from '../../store/panels';
import { text } from '../text';
import { IconButton } from './IconButton';
import './panel.css';

/** Lies over the page. A native dialog brings Escape, a focus trap and the focus's way back. */
export function Sheet({
  title,
  wide = false,
  children,
}: {
  title: string;
  wide?: boolean;
  children: ReactNode;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      className={wide ? 'sheet wide' : 'sheet'}
      aria-label={title}
      onClose={() => showSheet(null)}
    >
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label={text.close} onClick={() => dialog.current?.close()} />
      </header>
      {children}
    </dialog>
  );
}
