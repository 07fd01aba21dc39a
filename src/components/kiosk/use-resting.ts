import { useEffect, useState } from 'react';

const INPUTS = ['pointermove', 'pointerdown', 'keydown'] as const;

/** Whether nobody has touched anything for this long. A change of `scene` counts as a touch. */
export function useResting(milliseconds: number, scene?: unknown): boolean {
  const [resting, setResting] = useState(false);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const stir = () => {
      setResting(false);
      clearTimeout(timer);
      timer = setTimeout(() => setResting(true), milliseconds);
    };
    stir();
    for (const input of INPUTS) window.addEventListener(input, stir);
    return () => {
      clearTimeout(timer);
      for (const input of INPUTS) window.removeEventListener(input, stir);
    };
  }, [milliseconds, scene]);
  return resting;
}
