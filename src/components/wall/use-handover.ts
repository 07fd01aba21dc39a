import { useEffect, useState } from 'react';
import type { Tile } from './tiles';

/** Time for the new pictures to be painted before the old ones go. */
const OVERLAP_MS = 150;
/** A still must not pass for a live picture for ever, if its successor never comes. */
const PATIENCE_MS = 10_000;

/**
 * Keeps tiles that are no longer wanted under the wanted ones, until all of those have a picture.
 * `expecting` says that video is on its way even while no stream is listed.
 */
export function useHandover(captures: Tile[], basic: Tile | null, expecting: boolean) {
  const [decoded, setDecoded] = useState<ReadonlyMap<string, Tile>>(new Map());
  const isDecoded = ({ key }: Tile) => decoded.has(key);
  // A switched capture may stay empty.
  const allDecoded = (tiles: Tile[]) =>
    tiles.some(isDecoded) && tiles.every((tile) => tile.switched || isDecoded(tile));

  const wanted = basic && !allDecoded(captures) ? [basic, ...captures] : captures;
  const leaving = [...decoded.values()].filter((tile) => !wanted.some(({ key }) => key === tile.key));
  const settled = wanted.length > 0 ? allDecoded(wanted) : !expecting;
  const leavingKeys = leaving.map(({ key }) => key).join('\n');

  useEffect(() => {
    if (!leavingKeys) return;
    const gone = leavingKeys.split('\n');
    const drop = () => setDecoded((tiles) => new Map([...tiles].filter(([key]) => !gone.includes(key))));
    const timer = setTimeout(drop, settled ? OVERLAP_MS : PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [leavingKeys, settled]);

  return {
    layers: [
      ...leaving.map((tile) => ({ tile, leaving: true })),
      ...wanted.map((tile) => ({ tile, leaving: false })),
    ],
    isDecoded,
    hasPicture: decoded.size > 0,
    onPicture: (tile: Tile) => setDecoded((tiles) => new Map(tiles).set(tile.key, tile)),
  };
}
