import { useLayoutEffect, useState } from 'react';
import { PICTURE_ASPECT } from '../../layout/grid';
import { placeCapture } from '../../store/call';
import type { Slot } from '../../store/wall';
import { acceptDrops } from './drag';

function aspectOf(screen: HTMLElement): number {
  const { width, height } = screen.getBoundingClientRect();
  const aspect = width * height > 0 ? width / height : PICTURE_ASPECT;
  // A rounded pixel must not make a 16:9 screen too low for its pictures.
  return Math.abs(aspect - PICTURE_ASPECT) < 0.02 ? PICTURE_ASPECT : aspect;
}

/** The elements of a wall's screens, in whichever window, and their shapes. They take dropped captures. */
export function useScreens(wall: HTMLElement | null, slots: readonly Slot[]) {
  const [screens, setScreens] = useState({ elements: [] as HTMLElement[], aspects: [] as number[] });
  useLayoutEffect(() => {
    if (!wall) return;
    const elements = slots.flatMap(
      (slot, index) => (slot?.root ?? wall).querySelector<HTMLElement>(`[data-screen="${index}"]`) ?? [],
    );
    const measure = () => setScreens({ elements, aspects: elements.map(aspectOf) });
    const undo = elements.flatMap((element, index) => {
      // An observer reports only while its own window is drawn.
      const observer = new (element.ownerDocument.defaultView ?? window).ResizeObserver(measure);
      observer.observe(element);
      return [() => observer.disconnect(), acceptDrops(element, (id) => placeCapture(id, index))];
    });
    measure();
    return () => undo.forEach((each) => each());
  }, [wall, slots]);
  return screens;
}
