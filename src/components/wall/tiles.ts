import type { ClueInfo } from '../../clue/model';
import { placeCaptures } from '../../layout/select';
import type { PlayableStream } from '../../store/call';

/** One remote video and its place: the `slot`th of `slots` side by side on a screen. */
export interface Tile {
  /** The same for as long as the tile can keep its element. */
  key: string;
  stream: PlayableStream;
  screen: number;
  slot: number;
  slots: number;
  presentation: boolean;
}

export const centreScreen = (screens: number): number => Math.floor((screens - 1) / 2);

export function captureTiles(
  info: ClueInfo | null,
  streams: readonly PlayableStream[],
  screens: number,
): Tile[] {
  if (!info) return [];
  const videos = new Map(
    streams.flatMap((stream) =>
      stream.kind === 'video' && stream.capture ? [[stream.capture.id, stream] as const] : [],
    ),
  );
  return placeCaptures(info, [...videos.keys()], screens).flatMap((ids, screen) =>
    ids.flatMap((id, slot) => {
      const stream = videos.get(id);
      if (!stream) return [];
      const presentation = info.captures.find((capture) => capture.id === id)?.presentation !== undefined;
      return { key: `${screen}/${stream.mid}/${id}`, stream, screen, slot, slots: ids.length, presentation };
    }),
  );
}

export function basicTile(streams: readonly PlayableStream[], screens: number): Tile | null {
  const stream = streams.find(({ kind, capture }) => kind === 'video' && !capture);
  if (!stream) return null;
  const screen = centreScreen(screens);
  return { key: `${screen}/${stream.mid}`, stream, screen, slot: 0, slots: 1, presentation: false };
}
