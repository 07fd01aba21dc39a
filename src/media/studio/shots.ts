/** What a switched or composed capture shows at a moment, read from its own advertised attributes. */
import { Catalogue } from '../../clue/catalogue';
import type { Capture, ClueInfo, Content } from '../../clue/model';
import { cameraId } from '../../clue/room-captures';

/** A camera's picture in a composition, in fractions of it. Later tiles lie on top. */
export interface Tile {
  camera: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

const INSET = { size: 0.25, margin: 0.02, y: 0.64 };

/** The cameras that a capture shows now, the main one first. `ranking` has the latest speaker first. */
export function camerasOf(
  info: ClueInfo,
  capture: Capture,
  ranking: readonly number[],
  subset?: Content,
): number[] {
  const catalogue = new Catalogue(info);
  const within = (content?: Content) => {
    const ids = content ? catalogue.expand(content).map(({ id }) => id) : [];
    return ranking.filter((camera) => ids.includes(cameraId(camera)));
  };
  const { content, synchronizationId, maxCaptures, policy } = capture.mcc ?? {};
  if (synchronizationId) {
    // Those in step show a run of neighbours, one each: the run that holds the latest speakers.
    const group = info.captures.filter(({ mcc }) => mcc?.synchronizationId === synchronizationId);
    const place = group.indexOf(capture);
    const lateness = (camera: number) =>
      group.reduce((sum, _, index) => sum + 2 ** -ranking.indexOf(camera - place + index), 0);
    return within(content)
      .sort((a, b) => lateness(b) - lateness(a))
      .slice(0, 1);
  }
  const offered = within(content);
  const chosen = within(subset).filter((camera) => offered.includes(camera));
  const skipped = Number(policy?.split(':')[1] ?? 0);
  return (chosen.length > 0 ? chosen : offered).slice(skipped).slice(0, maxCaptures?.count);
}

/** The first camera fills the picture. The others keep their order, from the corners inwards. */
export function withInsets([main, ...others]: readonly number[]): Tile[] {
  if (main === undefined) return [];
  const { size, margin, y } = INSET;
  const insets = others
    .toSorted((a, b) => a - b)
    .map((camera, index) => {
      const across = others.length === 1 ? Number(camera > main) : index / (others.length - 1);
      return { camera, x: margin + across * (1 - size - 2 * margin), y, width: size, height: size };
    });
  return [{ camera: main, x: 0, y: 0, width: 1, height: 1 }, ...insets];
}

/** From the first camera that works to the last. One between them that does not leaves its place dark. */
export function sideBySide(cameras: readonly number[]): Tile[] {
  const first = Math.min(...cameras);
  const width = 1 / (Math.max(...cameras) - first + 1);
  return cameras.map((camera) => ({ camera, x: (camera - first) * width, y: 0, width, height: 1 }));
}
