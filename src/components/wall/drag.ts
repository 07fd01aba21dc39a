/** Dragging a capture, which the browser carries from window to window. */
import type { DragEvent as ReactDragEvent } from 'react';

const TYPE = 'application/x-triptych-capture';

export function startDrag(data: DataTransfer | null, captureId: string): void {
  if (!data) return;
  data.setData(TYPE, captureId);
  data.effectAllowed = 'move';
}

/** From the picker, whose panel then makes way for the screens under it. */
export function dragFromPanel({ currentTarget, dataTransfer }: ReactDragEvent, captureId: string): void {
  startDrag(dataTransfer, captureId);
  const panel = currentTarget.closest('.panel');
  // Chromium abandons a drag whose source changes as it starts.
  const timer = setTimeout(() => panel?.classList.add('dragging'));
  const end = () => {
    clearTimeout(timer);
    panel?.classList.remove('dragging');
  };
  currentTarget.addEventListener('dragend', end, { once: true });
}

/** Native listeners, since React's events from a picture go to the wall and pass its screen by. */
export function acceptDrops(screen: HTMLElement, onDrop: (captureId: string) => void): () => void {
  const listening = new AbortController();
  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    const handle = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes(TYPE)) return;
      event.preventDefault();
      screen.classList.toggle('drop-target', type === 'dragenter' || type === 'dragover');
      if (type === 'drop') onDrop(event.dataTransfer.getData(TYPE));
    };
    screen.addEventListener(type, handle, { signal: listening.signal });
  }
  return () => listening.abort();
}
