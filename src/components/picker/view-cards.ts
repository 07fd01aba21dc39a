import type { ClueInfo } from '../../clue/model';
import { listViews } from '../../layout/views';
import { text } from '../text';

export type View = ReturnType<typeof listViews>[number];

/** A capture's share of the room's width, from 0 at the left to 1 at the right. */
export type Area = View['spans'][number];

export interface ViewCard extends View {
  name: string;
  /** Those of all the cameras of its scene. */
  room: Area[];
}

function nameOf({ kind, captureIds, spans: [span] }: View): string {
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
    return { ...view, name: nameOf(view), room };
  });
}
