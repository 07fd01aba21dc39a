/** Which of a site's captures the focus passes on. All can be sent at once, so no two receivers conflict. */
import { Catalogue } from '../../../src/clue/catalogue';
import type { Capture, ClueInfo } from '../../../src/clue/model';
import { assignEncodings } from '../../../src/layout/assign';
import { rankCandidates } from '../../../src/layout/candidates';
import { isPresentation, listViews } from '../../../src/layout/views';

export interface View {
  /** Absent where the site has no such scene view. */
  id?: string;
  /** Left to right. */
  captures: Capture[];
}

export interface Shortlist {
  voice?: Capture;
  /** A video capture, then its sound if it has any. */
  presentation: Capture[];
  /** The widest first. Unless there are none, one of them has a single capture. */
  views: View[];
}

const MAX_VIEWS = 8;
const MAX_CAMERAS = 9;
/** Of each kind of view; it bounds the work that one advertisement can cause. */
const MAX_TRIED = 16;

/** `affordable` says whether a list is small enough to advertise. */
export function shortlist(
  info: ClueInfo,
  presenting: boolean,
  affordable: (list: Shortlist) => boolean,
): Shortlist {
  const catalogue = new Catalogue(info);
  const ranked = (mediaType: 'audio' | 'video', presentation: boolean, target = 1) =>
    rankCandidates(catalogue, { mediaType, presentation }, target).slice(0, MAX_TRIED);
  let list: Shortlist = { voice: voiceOf(catalogue), presentation: [], views: [] };
  const adopt = (next: Shortlist) => {
    const cameras = new Set(next.views.flatMap(({ captures }) => captures));
    const all = [...new Set([...(next.voice ? [next.voice] : []), ...next.presentation, ...cameras])];
    if (next.views.length > MAX_VIEWS || cameras.size > MAX_CAMERAS) return false;
    if (!assignEncodings(catalogue, all, {}) || !affordable(next)) return false;
    list = next;
    return true;
  };
  const present = ({ captures }: View) =>
    captures.length === 1 && adopt({ ...list, presentation: [...list.presentation, ...captures] });
  if (presenting && ranked('video', true).some(present)) ranked('audio', true).some(present);

  const views = listViews(info)
    .map(({ id, captureIds }) => ({ id, captures: catalogue.resolve(captureIds) }))
    .filter(({ captures }) => !captures.some(isPresentation));
  const add = (view: View) => list.views.includes(view) || adopt({ ...list, views: [...list.views, view] });
  const isSpatial = ({ captures }: View) => Number(captures.every(({ mcc, spatial }) => spatial && !mcc));
  const widest = views
    .toSorted((a, b) => isSpatial(b) - isSpatial(a) || b.captures.length - a.captures.length)
    .slice(0, MAX_TRIED);
  if (!widest.some(add)) ranked('video', false, 3).some(({ captures }) => add({ captures }));

  const cameras = list.views[0]?.captures ?? [];
  const centre = cameras[Math.floor((cameras.length - 1) / 2)];
  if (centre && cameras.length > 1) {
    const singles = ranked('video', false).flatMap(({ viewIds }) =>
      views.filter(({ id, captures }) => captures.length === 1 && id === viewIds[0]),
    );
    if (!singles.some(add)) list = { ...list, views: [...list.views, { captures: [centre] }] };
  }
  widest.forEach(add);
  return list;
}

/** The capture most likely to hold every voice in the room: a mix, the room's, or one that is a whole view. */
function voiceOf(catalogue: Catalogue): Capture | undefined {
  const alone = new Set(
    [...catalogue.views.values()].flatMap(({ captureIds }) => (captureIds.length === 1 ? captureIds : [])),
  );
  const merit = ({ id, mcc, view }: Capture) =>
    (mcc && mcc.maxCaptures?.count !== 1 ? 4 : 0) + (view === 'room' ? 2 : 0) + Number(alone.has(id));
  return catalogue.info.captures
    .filter(
      (capture) => capture.mediaType === 'audio' && !isPresentation(capture) && catalogue.groupOf(capture),
    )
    .sort((a, b) => merit(b) - merit(a))[0];
}
