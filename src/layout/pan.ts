/** Where on the wall each sound is heard, from -1 at the left to 1 at the right. */
import { Catalogue } from '../clue/catalogue';
import type { Capture, ClueInfo } from '../clue/model';
import { pictureOf } from './geometry';
import type { Place } from './grid';
import { isPresentation } from './views';

const panAt = ({ screen, x, width }: Place, across: number, screens: number) =>
  Math.min(Math.max((2 * (screen + x + width * across)) / screens - 1, -1), 1);

/** The middle of these pictures. Small ones count only where there is no large one. */
export function panOf(places: readonly Place[], screens: number): number {
  const large = places.filter(({ card }) => !card);
  const heard = large.length > 0 ? large : places;
  return heard.reduce((sum, place) => sum + panAt(place, 0.5, screens) / heard.length, 0);
}

/** The pan of each audio capture among `audioIds` that has a picture among `places`. */
export function panCaptures(
  info: ClueInfo,
  audioIds: readonly string[],
  places: ReadonlyMap<string, Place>,
  screens: number,
): Map<string, number> {
  const catalogue = new Catalogue(info);
  const [sounds, pictures] = [catalogue.resolve(audioIds), catalogue.resolve(places.keys())];
  const pans = new Map<string, number>();
  for (const sound of sounds) {
    // A presentation's sound may be in a scene apart from its picture.
    const belongs = (other: Capture) =>
      isPresentation(sound)
        ? isPresentation(other)
        : !isPresentation(other) && other.sceneId === sound.sceneId;
    const own = pictures.filter(belongs);
    // A scene's only sound is all of it, wherever its microphone stands.
    const match = sounds.filter(belongs).length > 1 ? pictureOf(catalogue, sound, own) : undefined;
    const place = places.get(match?.picture.id ?? sound.relatedTo ?? '');
    const all = own.flatMap(({ id }) => places.get(id) ?? []);
    if (place) pans.set(sound.id, panAt(place, match?.across ?? 0.5, screens));
    else if (all.length > 0) pans.set(sound.id, panOf(all, screens));
  }
  return pans;
}
