import { useLayoutEffect, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Place } from '../../layout/grid';
import { startDrag } from './drag';

interface FrameProps {
  /** The element of each screen. */
  screens: readonly (HTMLElement | undefined)[];
  /** Without one, the frame is hidden. */
  place?: Place;
  /** Stays where it last was, under the others. */
  leaving?: boolean;
  /** The capture that dragging the frame moves. */
  captureId?: string;
  children: ReactNode;
}

function put(frame: HTMLElement, screen: HTMLElement | undefined, place: Place | undefined): void {
  frame.hidden = !place;
  if (screen && frame.parentNode !== screen) {
    screen.append(frame);
    // A video stops when it moves to another window.
    void frame
      .querySelector('video')
      ?.play()
      .catch(() => undefined);
  }
  if (!place) return;
  for (const name of ['x', 'y', 'width', 'height'] as const) {
    frame.style.setProperty(`--${name}`, String(place[name]));
    frame.style.setProperty(`--picture-${name}`, String(place.picture?.[name] ?? ''));
  }
  frame.classList.toggle('life-size', place.picture !== undefined);
  frame.classList.toggle('card', place.card !== undefined);
  frame.classList.toggle('joins-left', place.card?.joinsLeft === true);
  frame.classList.toggle('joins-right', place.card?.joinsRight === true);
  frame.classList.toggle('part', place.width < 1);
}

/** A rectangle on a screen. It is a portal, since React would remount a video that moved to another screen. */
export function Frame({ screens, place, leaving = false, captureId, children }: FrameProps) {
  const [frame] = useState(() => Object.assign(document.createElement('div'), { className: 'picture' }));
  useLayoutEffect(() => {
    frame.classList.toggle('leaving', leaving);
    const last = screens.find((screen) => screen === frame.parentElement);
    if (!leaving) put(frame, place ? screens[place.screen] : (last ?? screens[0]), place);
  });
  useLayoutEffect(() => {
    if (captureId === undefined) return;
    const start = (event: DragEvent) => startDrag(event.dataTransfer, captureId);
    frame.setAttribute('draggable', 'true');
    frame.addEventListener('dragstart', start);
    return () => frame.removeEventListener('dragstart', start);
  }, [frame, captureId]);
  useLayoutEffect(() => () => frame.remove(), [frame]);
  return createPortal(children, frame);
}
