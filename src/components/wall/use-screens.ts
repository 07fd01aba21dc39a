import { useLayoutEffect, useState } from 'react';
import { PICTURE_ASPECT } from '../../layout/grid';

/** The elements of a wall's screens, and their shape. */
export function useScreens(wall: HTMLElement | null, count: number) {
  const [screens, setScreens] = useState({ elements: [] as HTMLElement[], aspect: PICTURE_ASPECT });
  useLayoutEffect(() => {
    if (!wall) return;
    const measure = () => {
      const elements = [...wall.querySelectorAll<HTMLElement>('[data-screen]')];
      const { width = 0, height = 0 } = elements[0]?.getBoundingClientRect() ?? {};
      // Several screens are 16:9 by the style sheet, and a rounded pixel must not say otherwise.
      setScreens({ elements, aspect: count === 1 && width * height > 0 ? width / height : PICTURE_ASPECT });
    };
    const observer = new ResizeObserver(measure);
    observer.observe(wall);
    measure();
    return () => observer.disconnect();
  }, [wall, count]);
  return screens;
}
