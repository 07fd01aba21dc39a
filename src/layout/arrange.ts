/** Where on the screens each received picture goes. */
import { Catalogue } from '../clue/catalogue';
import type { Capture, ClueInfo } from '../clue/model';
import { leftToRight } from './geometry';
import { grid, PICTURE_ASPECT, type Area, type Group, type Place, type Places } from './grid';
import { placeByHand, type Placement } from './manual';
import { STRIP_LENGTH, type Layout } from './meeting';
import { placeCaptures } from './place';
import { byScene, siteScenes, speakerIndex } from './scenes';
import { isPresentation } from './views';

export interface Stage {
  screens: number;
  /** A screen's width over its height. */
  aspect: number;
  /** Of each screen, where they differ. */
  aspects?: readonly number[];
  /** A wall arranged by hand. */
  placed?: readonly Placement[];
  /** Given in a conference. */
  layout?: Layout;
  /** Ids for those who are present without a picture. A film strip takes as many as it has room for. */
  standIns?: readonly string[];
}

/** The most of a screen's height that a film strip takes. */
const STRIP_HEIGHT = 0.2;

export const wholeScreen = (screen: number): Place => ({ screen, x: 0, y: 0, width: 1, height: 1 });

/** The place of each video capture among `captureIds`, and of the stand-ins. */
export function arrange(
  info: ClueInfo | null,
  captureIds: readonly string[],
  stage: Stage,
): Map<string, Place> {
  const { screens, layout, placed = [] } = stage;
  const standIns = (stage.standIns ?? []).map((id) => [id]);
  const aspects = Array.from({ length: screens }, (_, screen) => stage.aspects?.[screen] ?? stage.aspect);
  const area = (screen: number): Area => ({
    screen,
    screens: 1,
    aspect: aspects[screen] ?? stage.aspect,
    y: 0,
    height: 1,
  });
  if (!info) return new Map(gridAcross(standIns, aspects));

  const catalogue = new Catalogue(info);
  const wanted = new Set(captureIds);
  const videos = leftToRight(
    catalogue,
    info.captures.filter(({ id, mediaType }) => wanted.has(id) && mediaType === 'video'),
  );
  const slides = videos.filter(isPresentation);
  const people = videos.filter((capture) => !isPresentation(capture));
  const byHand = placed.some(
    ({ captureId, screen }) =>
      screen !== null && screen < screens && videos.some(({ id }) => id === captureId),
  );
  const main = byHand ? people : mainOf(catalogue, people, layout);
  const others = people.filter((capture) => !main.includes(capture));
  const ids = (captures: readonly Capture[]) => captures.map(({ id }) => id);

  if (!byHand && main.length === 0 && (slides.length === 0 || screens > 1)) {
    const sites = [...byScene(catalogue, people).map(ids), ...standIns];
    if (slides.length === 0) return new Map(gridAcross(sites, aspects));
    if (sites.length > 0)
      return new Map([...gridAcross(sites, aspects.slice(0, -1)), ...fill(ids(slides), area(screens - 1))]);
  }

  const wall = byHand
    ? placeByHand(videos, placed, screens)
    : placeCaptures(info, ids([...main, ...slides]), screens);
  const isSlide = (id: string) => slides.some((slide) => slide.id === id);
  // Those who would share a screen with a presentation make way for it.
  const shared = wall.findIndex((screen) => screen.some(isSlide) && !screen.every(isSlide));
  const displaced = wall[shared]?.filter((id) => !isSlide(id)) ?? [];
  const rest =
    layout?.type === 'gallery'
      ? byScene(catalogue, others).map(ids)
      : others.toSorted((a, b) => speakerIndex(a) - speakerIndex(b)).map(({ id }) => [id]);
  const pictures = displaced.length > 0 ? [displaced, ...rest] : rest;
  const strip = [...pictures, ...standIns.slice(0, Math.max(STRIP_LENGTH - pictures.length, 0))];
  const free = wall.findLastIndex((screen) => screen.length === 0);
  const stripScreen = strip.length === 0 ? -1 : shared >= 0 ? shared : Math.max(free, 0);

  return new Map(
    wall.flatMap((onScreen, screen) => {
      const large = onScreen.filter((id) => !displaced.includes(id));
      if (screen !== stripScreen) return fill(large, area(screen));
      return large.length === 0
        ? grid(strip, area(screen))
        : withStrip(large, strip, area(screen), screens === 1 || screen === shared);
    }),
  );
}

/** Rows across screens, made for the widest and drawn together about the middle of the taller ones. */
function gridAcross(groups: readonly Group[], aspects: readonly number[]): Places {
  const aspect = Math.max(...aspects);
  return grid(groups, { screen: 0, screens: aspects.length, aspect, y: 0, height: 1 }).map(([id, place]) => {
    const scale = (aspects[place.screen] ?? aspect) / aspect;
    return [
      id,
      scale === 1 ? place : { ...place, y: 0.5 + (place.y - 0.5) * scale, height: place.height * scale },
    ];
  });
}

/** The people who get the large places; none in a gallery. */
function mainOf(catalogue: Catalogue, people: Capture[], layout?: Layout): Capture[] {
  if (!layout) return people;
  if (layout.type === 'gallery') return [];
  const pinned = people.filter(({ sceneId }) => layout.type === 'pinned' && sceneId === layout.sceneId);
  if (pinned.length > 0) return pinned;
  const sites = new Set(siteScenes(catalogue).map(({ id }) => id));
  const speakers = people.filter((capture) => !sites.has(capture.sceneId) && speakerIndex(capture) === 0);
  return speakers.length > 0 || byScene(catalogue, people).length > 1 ? speakers : people;
}

/** One picture takes the whole area; several stand edge to edge across it. */
function fill(ids: Group, area: Area): Places {
  const [only] = ids;
  if (only !== undefined && ids.length === 1)
    return [[only, { ...wholeScreen(area.screen), y: area.y, height: area.height }]];
  return ids.length > 0 ? grid([ids], area).map(([id, place]) => [id, { ...place, card: undefined }]) : [];
}

/** The strip goes above the large pictures, or else lies over their foot so that a panorama stays level. */
function withStrip(large: Group, strip: Group[], area: Area, above: boolean): Places {
  const rowHeight = area.aspect / PICTURE_ASPECT / Math.max(strip.flat().length, 2);
  const height = Math.min(STRIP_HEIGHT, area.aspect < 1 ? Math.max(rowHeight, STRIP_HEIGHT / 2) : rowHeight);
  if (!above) return [...fill(large, area), ...grid(strip, { ...area, y: 1 - height, height })];
  // On a tall screen the large place is 4:3, and the two stay together in the middle.
  const largeHeight = Math.min(1 - height, area.aspect < 1 ? area.aspect * 0.75 : 1);
  const y = (1 - height - largeHeight) / 2;
  return [
    ...grid(strip, { ...area, y, height }),
    ...fill(large, { ...area, y: y + height, height: largeHeight }),
  ];
}
