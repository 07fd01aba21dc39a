import { useEffect } from 'react';
import { shallow } from 'zustand/shallow';
import type { ClueInfo } from '../../clue/model';
import type { Place } from '../../layout/grid';
import { panCaptures, panOf } from '../../layout/pan';
import type { PlayableStream } from '../../store/call';
import { useWall } from '../../store/wall';

interface Whereabouts {
  info: ClueInfo | null;
  streams: readonly PlayableStream[];
  places: ReadonlyMap<string, Place>;
  screens: number;
  /** In a conference, the pictures of the site that a stream now carries. */
  placesOfSpeaker: (stream: PlayableStream) => Place[] | undefined;
}

/** Tells the sound and the picker where the pictures are. */
export function useWhereabouts({ info, streams, places, screens, placesOfSpeaker }: Whereabouts): void {
  useEffect(() => {
    const sounds = streams.filter(({ kind }) => kind === 'audio');
    const ids = sounds.flatMap(({ capture }) => capture?.id ?? []);
    const byCapture = info && panCaptures(info, ids, places, screens);
    const panOfStream = (stream: PlayableStream) => {
      const capture = info?.captures.find(({ id }) => id === stream.capture?.id);
      const site = capture?.presentation === undefined ? placesOfSpeaker(stream) : undefined;
      return site ? panOf(site, screens) : (byCapture?.get(capture?.id ?? '') ?? 0);
    };
    const pans = Object.fromEntries(sounds.map((stream) => [stream.mid, panOfStream(stream)]));
    const shown = streams.flatMap(({ capture }) => {
      const place = capture && places.get(capture.id);
      return place ? { captureId: capture.id, screen: place.screen } : [];
    });
    const before = useWall.getState();
    if (!shallow(pans, before.pans)) useWall.setState({ pans });
    if (JSON.stringify(shown) !== JSON.stringify(before.shown)) useWall.setState({ shown });
  });
  useEffect(() => () => useWall.setState({ pans: {}, shown: [] }), []);
}
