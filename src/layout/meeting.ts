/** What to receive from a focus, judged by the attributes of RFC 8845 alone. */
import type { Scene } from '../clue/model';
import { MAX_CAPTURES } from './assign';
import type { Basket } from './basket';
import { PEOPLE, rankCandidates, VOICES, type Candidate } from './candidates';
import { siteScenes, speakerIndex, switchedScenes } from './scenes';
import { isPresentation } from './views';

export type Layout = { type: 'speaker' } | { type: 'gallery' } | { type: 'pinned'; sceneId: string };

/** The most small pictures beside the main one. */
export const STRIP_LENGTH = 5;
/** The most cameras of one room in the gallery. */
const WIDEST_ROOM = 6;

/** All the switched sound, so that people who speak at once are heard. Says whether there is any. */
export function addMeetingSound(basket: Basket): boolean {
  const { catalogue } = basket;
  return rankCandidates(catalogue, VOICES, MAX_CAPTURES, switchedScenes(catalogue)).some((view) =>
    basket.add(view),
  );
}

/** Falls back on another layout where the focus cannot give this one. Says whether any could be had. */
export function addMeetingPeople(basket: Basket, layout: Layout, screens: number): boolean {
  const slides = basket.captures.some((capture) => capture.mediaType === 'video' && isPresentation(capture));
  const room = slides ? Math.max(screens - 1, 1) : screens;
  if (layout.type === 'pinned' && addPinned(basket, layout.sceneId, room)) return true;
  if (layout.type === 'gallery') return addGallery(basket) || addSpeakers(basket, room);
  return addSpeakers(basket, room) || addGallery(basket);
}

function addBest(basket: Basket, scene: Scene, target: number): Candidate | undefined {
  return rankCandidates(basket.catalogue, PEOPLE, target, [scene]).find((view) => basket.add(view));
}

function addSpeakers(basket: Basket, room: number): boolean {
  const scenes = switchedScenes(basket.catalogue);
  const addWhere = (target: number, test: (index: number) => boolean) =>
    rankCandidates(basket.catalogue, PEOPLE, target, scenes).some(
      (view) => view.captures.map(speakerIndex).every(test) && basket.add(view),
    );
  if (!addWhere(room, (index) => index === 0)) return false;
  // On more screens, the previous speakers are in the places that the current one leaves spare.
  if (room === 1) addWhere(STRIP_LENGTH, (index) => index > 0);
  return true;
}

function addPinned(basket: Basket, sceneId: string, room: number): boolean {
  const sites = siteScenes(basket.catalogue);
  const pinned = sites.find(({ id }) => id === sceneId);
  if (!pinned || !addBest(basket, pinned, room)) return false;
  for (const site of sites.filter((each) => each !== pinned).slice(0, STRIP_LENGTH)) addBest(basket, site, 1);
  return true;
}

/** Every site gets one picture before any room gets all of its own. */
function addGallery(basket: Basket): boolean {
  const shown = siteScenes(basket.catalogue)
    .slice(0, MAX_CAPTURES)
    .flatMap((site) => {
      const view = addBest(basket, site, 1);
      return view ? { site, view } : [];
    });
  for (const { site, view } of shown) {
    const [whole] = rankCandidates(basket.catalogue, PEOPLE, WIDEST_ROOM, [site]);
    if (whole) basket.add(whole, view);
  }
  return shown.length > 0;
}
