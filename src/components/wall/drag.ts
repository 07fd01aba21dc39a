/** Dragging a capture, which the browser carries from window to window. */
const TYPE = 'application/x-triptych-capture';

export function startDrag(data: DataTransfer | null, captureId: string): void {
  if (!data) return;
  data.setData(TYPE, captureId);
  data.effectAllowed = 'move';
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
