import { Catalogue } from '../clue/catalogue';
import type { Capture, CaptureEncoding, ClueInfo } from '../clue/model';
import { assignEncodings, type Constraints } from './assign';
import { Basket } from './basket';
import {
  fromViews,
  PEOPLE,
  rankCandidates,
  SLIDES,
  SOUNDTRACK,
  VOICES,
  type Candidate,
  type Purpose,
} from './candidates';
import { leftToRight } from './geometry';
import { addMeetingSound, addMeetingPeople, type Layout } from './meeting';
import { placeCaptures } from './place';

export { placeCaptures };

export interface SelectOptions extends Constraints {
  screens: number;
  /** Scene views that the user picked. One that is gone, or cannot be received, is ignored. */
  views?: readonly string[];
  /** Given where the provider is a focus. A picked view of people goes before it. */
  layout?: Layout;
}

export interface Selection {
  /** The video scene views that are shown. */
  viewIds: string[];
  /** Video capture ids per screen, left to right. */
  screens: string[][];
  audio: string[];
  encodings: CaptureEncoding[];
}

/** Chooses what to receive of an advertisement, and where to show it. */
export function select(info: ClueInfo, options: SelectOptions): Selection {
  const catalogue = new Catalogue(info);
  const basket = new Basket(catalogue, options);
  const picked = (purpose: Purpose) =>
    (options.views ?? []).filter((id) => basket.add(fromViews(catalogue, [id], purpose))).length > 0;

  // Sound comes first: a meeting survives without pictures.
  if (!picked(VOICES) && !(options.layout && addMeetingSound(basket))) {
    addScenes(basket, rankCandidates(catalogue, VOICES, options.screens), Infinity);
  }
  const people = picked(PEOPLE) ? [] : rankCandidates(catalogue, PEOPLE, options.screens);
  if (!picked(SLIDES)) {
    // The people may drop to a smaller view for a presentation, but never vanish for one.
    const possible = people.filter((candidate) => basket.fits(candidate));
    const slides = rankCandidates(catalogue, SLIDES, 1).find(
      (candidate) =>
        basket.fits(candidate) &&
        (possible.length === 0 || possible.some((view) => basket.fits(candidate, view))),
    );
    if (slides) basket.add(slides);
  }
  const laidOut =
    people.length > 0 && options.layout && addMeetingPeople(basket, options.layout, options.screens);
  if (!laidOut) addScenes(basket, people, options.screens);
  if (!picked(SOUNDTRACK))
    rankCandidates(catalogue, SOUNDTRACK, 1).some((candidate) => basket.add(candidate));

  const ofType = (type: string) =>
    leftToRight(
      catalogue,
      basket.captures.filter((c) => c.mediaType === type),
    );
  const [audio, video] = [ofType('audio'), ofType('video')];
  return {
    viewIds: basket.videoViewIds,
    screens: placeCaptures(
      info,
      video.map(({ id }) => id),
      options.screens,
    ),
    audio: audio.map(({ id }) => id),
    encodings: assignEncodings(catalogue, [...video, ...audio], options) ?? [],
  };
}

/** Adds the best candidate; unless that is a global view, also the best of each other scene there is room for. */
function addScenes(basket: Basket, ranked: readonly Candidate[], room: number): void {
  const scenes = new Set<string>();
  const shown = new Set<Capture>();
  let left = room;
  for (const candidate of ranked) {
    const { captures, source } = candidate;
    const contents = captures.flatMap((capture) => basket.contentOf(capture));
    if (scenes.size > 0) {
      const repeats =
        captures.some(({ sceneId }) => scenes.has(sceneId)) || contents.some((c) => shown.has(c));
      if (repeats || source === 'global' || captures.length > left) continue;
    }
    if (!basket.add(candidate)) continue;
    if (source === 'global') return;
    left -= captures.length;
    for (const { sceneId } of captures) scenes.add(sceneId);
    for (const capture of contents) shown.add(capture);
  }
}
