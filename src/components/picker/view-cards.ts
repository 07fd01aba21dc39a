import type { Participant } from '../../call/meeting-state';
import { Catalogue } from '../../clue/catalogue';
import type { ClueInfo } from '../../clue/model';
import { relativeSpans } from '../../layout/geometry';
import { siteScenes, speakerIndex } from '../../layout/scenes';
import { kindOf, listViews } from '../../layout/views';
import { ownerOf } from '../../store/sources';
import { sceneName } from '../meeting/site-scenes';
import { text } from '../text';

export type View = ReturnType<typeof listViews>[number];

/** A capture's share of the room's width, from 0 at the left to 1 at the right. */
export type Area = View['spans'][number];

export interface ViewCard extends View {
  name: string;
  /** Those of all the cameras of its scene. */
  room: Area[];
}

function nameOf(
  { kind, captureIds, spans: [span] }: Pick<View, 'kind' | 'captureIds' | 'spans'>,
  info: ClueInfo,
): string {
  if (kind === 'switched') {
    const previous = info.captures.some(
      (capture) => captureIds.includes(capture.id) && speakerIndex(capture) > 0,
    );
    if (previous) return text.picker.previous;
    if (captureIds.length > 1) return text.picker.speakers(captureIds.length);
  }
  if (kind === 'room') return text.picker.room(captureIds.length);
  if (kind !== 'camera') return text.picker.kinds[kind];
  if (!span || span.right - span.left > 0.9) return text.picker.camera('only');
  const middle = (span.left + span.right) / 2;
  return text.picker.camera(middle < 0.4 ? 'left' : middle > 0.6 ? 'right' : 'centre');
}

export function viewCards(info: ClueInfo): ViewCard[] {
  const views = listViews(info);
  return views.map((view) => {
    const cameras = views
      .filter(({ sceneId, kind }) => sceneId === view.sceneId && (kind === 'room' || kind === 'camera'))
      .flatMap(({ spans }) => spans);
    const room = [...new Map(cameras.map((area) => [area.captureId, area])).values()];
    return { ...view, name: nameOf(view, info), room };
  });
}

/** Every video capture that can be received, by a name that tells it from the others. */
export function captureCards(info: ClueInfo): { id: string; name: string }[] {
  const catalogue = new Catalogue(info);
  const videos = info.captures.filter(
    (capture) => capture.mediaType === 'video' && catalogue.groupOf(capture),
  );
  const sites = siteScenes(catalogue);
  return videos.map((capture) => {
    const { id } = capture;
    const kind = kindOf(catalogue, [capture]);
    const spans = [...relativeSpans(catalogue, [capture]).values()].map((span) => ({
      captureId: id,
      ...span,
    }));
    const name = capture.descriptions[0]?.text ?? nameOf({ kind, captureIds: [id], spans }, info);
    const site = sites.length > 1 && sceneName(sites.find((scene) => scene.id === capture.sceneId));
    return { id, name: site ? `${site}: ${name}` : name };
  });
}

/** The views of each site, and apart from them those that the focus switches between sites. */
export function cardsBySite(
  info: ClueInfo,
  cards: readonly ViewCard[],
  participants: readonly Participant[],
) {
  const common: ViewCard[] = [];
  const sites = new Map<string, { key: string; name: string; cards: ViewCard[] }>();
  for (const scene of info.scenes) {
    const own = cards.filter(({ sceneId }) => sceneId === scene.id);
    if (own.every(({ kind }) => kind === 'switched' || kind === 'composed')) {
      common.push(...own);
      continue;
    }
    const owner = own
      .flatMap(({ captureIds }) => captureIds)
      .map((id) => ownerOf(participants, id))
      .find(Boolean);
    const key = owner?.uri ?? scene.id;
    const name = owner?.name ?? sceneName(scene) ?? text.picker.unnamed;
    sites.set(key, { key, name, cards: [...(sites.get(key)?.cards ?? []), ...own] });
  }
  return { common, sites: [...sites.values()] };
}
