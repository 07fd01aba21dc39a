import { useEffect, type RefObject } from 'react';

/** Plays a track in a media element. */
export function useTrack(ref: RefObject<HTMLMediaElement | null>, track: MediaStreamTrack): void {
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    const stream = new MediaStream([track]);
    element.srcObject = stream;
    // An element that keeps its stream is never collected, and nor is a stream that keeps a live track.
    return () => {
      element.srcObject = null;
      stream.removeTrack(track);
    };
  }, [ref, track]);
}
