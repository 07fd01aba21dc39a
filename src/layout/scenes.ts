/** An advertisement by scene, and what part each scene plays in a conference. */
import type { Catalogue } from '../clue/catalogue';
import type { Capture, Scene } from '../clue/model';

type Index = Map<string, { position: number; captures: Capture[] }>;

/** Every candidate asks about its scene, so a search each time would be quadratic in the sites. */
const indexes = new WeakMap<Catalogue, Index>();

function indexOf(catalogue: Catalogue): Index {
  let index = indexes.get(catalogue);
  if (!index) {
    index = new Map(catalogue.info.scenes.map(({ id }, position) => [id, { position, captures: [] }]));
    for (const capture of catalogue.info.captures) index.get(capture.sceneId)?.captures.push(capture);
    indexes.set(catalogue, index);
  }
  return index;
}

export function capturesOf(catalogue: Catalogue, sceneId: string): readonly Capture[] {
  return indexOf(catalogue).get(sceneId)?.captures ?? [];
}

/** These captures scene by scene, in the advertisement's order of scenes. */
export function byScene(catalogue: Catalogue, captures: readonly Capture[]): Capture[][] {
  const index = indexOf(catalogue);
  const groups = new Map<number, Capture[]>();
  for (const capture of captures) {
    const position = index.get(capture.sceneId)?.position;
    if (position === undefined) continue;
    if (!groups.get(position)?.push(capture)) groups.set(position, [capture]);
  }
  return [...groups].sort(([a], [b]) => a - b).map(([, group]) => group);
}

/** The scenes that have cameras of their own: in a conference, the other sites. */
export function siteScenes(catalogue: Catalogue): Scene[] {
  return catalogue.info.scenes.filter(({ id }) =>
    capturesOf(catalogue, id).some(
      ({ mediaType, mcc, presentation }) => mediaType === 'video' && !mcc && presentation === undefined,
    ),
  );
}

/** The scenes of nothing but multiple content captures, which a focus fills from the sites (RFC 8845 §12.3). */
export function switchedScenes(catalogue: Catalogue): Scene[] {
  return catalogue.info.scenes.filter(({ id }) => capturesOf(catalogue, id).every(({ mcc }) => mcc));
}

/** RFC 8845 §7.2.1.2: a policy's index is 0 for the current speaker, 1 for the one before, and so on. */
export function speakerIndex({ mcc }: Capture): number {
  return Number(/^SoundLevel:(\d+)$/i.exec(mcc?.policy ?? '')?.[1] ?? 0);
}
