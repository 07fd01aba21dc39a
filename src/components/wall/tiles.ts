import type { Participant } from '../../call/meeting-state';
import type { ClueInfo } from '../../clue/model';
import type { PlayableStream } from '../../store/call';

/** One remote video. */
export interface Tile {
  /** The same for as long as the tile can keep its element, wherever that moves. */
  key: string;
  stream: PlayableStream;
  presentation: boolean;
  /** Its source may change at any time, or be none. */
  switched: boolean;
}

export const centreScreen = (screens: number): number => Math.floor((screens - 1) / 2);

export function captureTiles(info: ClueInfo | null, streams: readonly PlayableStream[]): Tile[] {
  return streams.flatMap((stream) => {
    const capture = info?.captures.find(({ id }) => id === stream.capture?.id);
    if (stream.kind !== 'video' || !capture) return [];
    const key = `${stream.track.id}/${capture.id}`;
    return {
      key,
      stream,
      presentation: capture.presentation !== undefined,
      switched: capture.mcc !== undefined,
    };
  });
}

export function basicTile(streams: readonly PlayableStream[]): Tile | null {
  const stream = streams.find(({ kind, capture }) => kind === 'video' && !capture);
  return stream ? { key: stream.track.id, stream, presentation: false, switched: false } : null;
}

/** Who the advertisement says is in a capture. One that switches may show any of them, so it names only one. */
export function peopleIn(info: ClueInfo | null, { stream, switched, presentation }: Tile): string {
  const ids = info?.captures.find(({ id }) => id === stream.capture?.id)?.personIds ?? [];
  if (presentation || (switched && ids.length > 1)) return '';
  return ids
    .flatMap((id) => info?.people.find((person) => person.id === id)?.information?.fullName ?? [])
    .join(', ');
}

export const isPresent = ({ status }: Participant): boolean =>
  status === 'connected' || status === 'on-hold' || status === 'muted-via-focus';
