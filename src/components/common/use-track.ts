import { useEffect, type RefObject } from 'react';

/** Plays a track in a media element. */
export function useTrack(ref: RefObject<HTMLMediaElement | null>, track: MediaStreamTrack): void {
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    element.srcObject = new MediaStream([track]);
    // An element that keeps its stream is never collected.
    return () => {
      element.srcObject = null;
    };
  }, [ref, track]);
}
