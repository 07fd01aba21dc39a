import { Catalogue } from '../clue/catalogue';
import type { Capture, CaptureEncoding, ClueInfo } from '../clue/model';
import { assignEncodings, MAX_CAPTURES, type Constraints } from './assign';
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
import { leftToRight, relativeSpans } from './geometry';
import { placeByHand, type Placement } from './manual';
import { addMeetingSound, addMeetingPeople, type Layout } from './meeting';
import { placeCaptures } from './place';
import { byScene } from './scenes';
import { isPresentation } from './views';

export { placeCaptures };

export interface SelectOptions extends Constraints {
  screens: number;
  /** Scene views that the user picked. One that is gone, or cannot be received, is ignored. */
  views?: readonly string[];
  /** Given where the provider is a focus. A picked view of people goes before it. */
  layout?: Layout;
  /** A wall arranged by hand, which goes before both. */
  placed?: readonly Placement[];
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
  const mixed = !picked(VOICES) && !(options.layout && addMeetingSound(basket));
  if (mixed) addScenes(basket, rankCandidates(catalogue, VOICES, 1), Infinity);

  const placed = addPlaced(basket, options);
  const people = placed || picked(PEOPLE) ? [] : rankCandidates(catalogue, PEOPLE, options.screens);
  if (!basket.captures.some(isSlides) && !picked(SLIDES)) {
    const dismissed = new Set(placed?.map(({ captureId }) => captureId));
    // The people may drop to a smaller view for a presentation, but never vanish for one.
    const possible = people.filter((candidate) => basket.fits(candidate));
    const slides = rankCandidates(catalogue, SLIDES, 1).find(
      (candidate) =>
        !candidate.captures.some(({ id }) => dismissed.has(id)) &&
        basket.fits(candidate) &&
        (possible.length === 0 || possible.some((view) => basket.fits(candidate, view))),
    );
    if (slides) basket.add(slides);
  }
  const laidOut =
    people.length > 0 && options.layout && addMeetingPeople(basket, options.layout, options.screens);
  if (!laidOut) {
    const room = basket.captures.some(isSlides) ? Math.max(options.screens - 1, 1) : options.screens;
    const regrouped = room < options.screens ? people.filter((view) => holdsAll(catalogue, view, room)) : [];
    addScenes(basket, [...regrouped, ...people], room);
  }
  if (mixed) separateVoices(basket);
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
    screens: placed
      ? placeByHand(video, placed, options.screens)
      : placeCaptures(
          info,
          video.map(({ id }) => id),
          options.screens,
        ),
    audio: audio.map(({ id }) => id),
    encodings: assignEncodings(catalogue, [...video, ...audio], options) ?? [],
  };
}

const isSlides = (capture: Capture) => capture.mediaType === 'video' && isPresentation(capture);

/** The person's own wall, unless nothing of it can be had. Where two captures conflict, the later wish wins. */
function addPlaced(
  basket: Basket,
  { placed = [], screens }: SelectOptions,
): readonly Placement[] | undefined {
  const added = placed.filter(({ captureId, screen }) => {
    const capture = basket.catalogue.captures.get(captureId);
    if (capture?.mediaType !== 'video' || screen === null || screen >= screens) return false;
    return basket.add({ viewIds: [], captures: [capture], source: 'part' });
  });
  return added.length > 0 ? placed : undefined;
}

/** Whether a view leaves nobody out on so few screens. */
function holdsAll(catalogue: Catalogue, { captures, source }: Candidate, screens: number): boolean {
  if (source === 'part' || captures.length !== screens) return false;
  const spans = [...relativeSpans(catalogue, captures).values()];
  return spans.reduce((sum, { left, right }) => sum + right - left, 0) >= 0.9;
}

/** Where several parts of a room are shown, its microphones take the place of its mix. */
function separateVoices(basket: Basket): void {
  const { catalogue } = basket;
  const people = basket.captures.filter((capture) => capture.mediaType === 'video' && !isSlides(capture));
  for (const pictures of byScene(catalogue, people)) {
    const parts = new Set([...relativeSpans(catalogue, pictures).values()].map(({ left }) => left));
    if (parts.size < 2 && pictures.filter(({ mcc }) => !mcc).length < 2) continue;
    const scenes = catalogue.info.scenes.filter(({ id }) => id === pictures[0]?.sceneId);
    const isVoice = (capture: Capture) =>
      capture.mediaType === 'audio' && capture.sceneId === scenes[0]?.id && !isPresentation(capture);
    rankCandidates(catalogue, VOICES, MAX_CAPTURES, scenes).some(
      (view) => view.source === 'view' && view.captures.length > 1 && basket.exchange(view, isVoice),
    );
  }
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
