/** The sets of captures that an advertisement suggests, best first. */
import type { Catalogue } from '../clue/catalogue';
import type { Capture, Scene } from '../clue/model';
import { MAX_CAPTURES } from './assign';
import { leftToRight, relativeSpans } from './geometry';
import { capturesOf } from './scenes';
import { isPresentation, kindOf, type ViewKind } from './views';

export interface Candidate {
  viewIds: string[];
  captures: Capture[];
  source: 'global' | 'view' | 'part';
}

/** The parts of a selection, each chosen by itself. */
export interface Purpose {
  mediaType: 'audio' | 'video';
  presentation: boolean;
}

export const PEOPLE: Purpose = { mediaType: 'video', presentation: false };
export const SLIDES: Purpose = { mediaType: 'video', presentation: true };
export const VOICES: Purpose = { mediaType: 'audio', presentation: false };
export const SOUNDTRACK: Purpose = { mediaType: 'audio', presentation: true };

/** Of each source. Ranking is not linear, and an advertisement must not be able to stall the page. */
const MAX_CANDIDATES = 128;

const KIND_ORDER: ViewKind[] = ['presentation', 'room', 'switched', 'overview', 'composed', 'camera'];

function serves(capture: Capture, { mediaType, presentation }: Purpose): boolean {
  return capture.mediaType === mediaType && isPresentation(capture) === presentation;
}

/** What these scene views hold for one purpose. */
export function fromViews(catalogue: Catalogue, ids: readonly string[], purpose: Purpose): Candidate {
  const held = (sceneViewIds: string[]) =>
    catalogue.expand({ captureIds: [], sceneViewIds }).filter((capture) => serves(capture, purpose));
  const viewIds = [...new Set(ids)].filter((id) => held([id]).length > 0);
  return { viewIds, captures: held(viewIds), source: 'view' };
}

/**
 * Global views and scene views, ranked for `target` streams; then, for when no whole view can be had,
 * the middles of views and single captures. `within` confines them to some scenes.
 */
export function rankCandidates(
  catalogue: Catalogue,
  purpose: Purpose,
  target: number,
  within?: readonly Scene[],
): Candidate[] {
  const captures = within?.flatMap(({ id }) => capturesOf(catalogue, id)) ?? catalogue.info.captures;
  const viewIds = new Set(
    (within ?? catalogue.info.scenes).flatMap(({ views }) => views.map(({ id }) => id)),
  );
  const globalViews = catalogue.info.globalViews
    .slice(0, MAX_CANDIDATES)
    .filter(({ sceneViewIds }) => !within || sceneViewIds.every((id) => viewIds.has(id)));
  const views = [...viewIds]
    .map((id) => fromViews(catalogue, [id], purpose))
    .filter((view) => view.captures.length > 0)
    .slice(0, MAX_CANDIDATES);
  const globals = globalViews.map((view): Candidate => ({
    ...fromViews(catalogue, view.sceneViewIds, purpose),
    source: 'global',
  }));
  const singles = captures.filter((capture) => serves(capture, purpose) && catalogue.groupOf(capture));
  const inViews = new Set(views.flatMap((view) => view.captures));
  const loose = singles.filter((capture) => !inViews.has(capture) && !capture.mcc);

  const whole = rank(catalogue, [...globals, ...views], target);
  const widest = whole.reduce(
    (best, view) => (view.captures.length > best.length ? view.captures : best),
    loose,
  );
  const ordered = leftToRight(catalogue, widest);
  const middles = Array.from({ length: Math.min(ordered.length, target, MAX_CAPTURES) }, (_, index) => {
    const start = Math.floor((ordered.length - index - 1) / 2);
    return ordered.slice(start, start + index + 1);
  });
  const parts = [...middles, ...singles.slice(0, MAX_CANDIDATES).map((capture) => [capture])];
  const asCandidate = (part: Capture[]): Candidate => ({ viewIds: [], captures: part, source: 'part' });
  return [...whole, ...rank(catalogue, parts.map(asCandidate), target)];
}

function rank(catalogue: Catalogue, candidates: Candidate[], target: number): Candidate[] {
  const scenes = new Set(candidates.flatMap(({ captures }) => captures.map(({ sceneId }) => sceneId)));
  return candidates
    .filter(({ captures }) => captures.length > 0 && captures.length <= MAX_CAPTURES)
    .map((candidate) => ({ candidate, cost: costOf(catalogue, candidate, target, scenes.size) }))
    .sort((a, b) => a.cost.map((value, index) => value - (b.cost[index] ?? 0)).find(Boolean) ?? 0)
    .map(({ candidate }) => candidate);
}

/** Compared in order; lower is better. */
function costOf(
  catalogue: Catalogue,
  { captures, source }: Candidate,
  target: number,
  scenes: number,
): number[] {
  const spans = [...relativeSpans(catalogue, captures).values()];
  const coverage = spans.reduce((sum, { left, right }) => sum + right - left, 0);
  const global = source === 'global';
  // Sound needs no screens, and cutting a global view short would silence someone.
  const unbounded = global && captures[0]?.mediaType === 'audio';
  return [
    unbounded ? 0 : Math.max(captures.length - target, 0),
    // Only a global view stands for several scenes at once; with one scene it merely breaks ties.
    global && scenes > 1 ? 0 : 1,
    -captures.length,
    global ? 0 : 1,
    // RFC 8846 §11.14: the lower the number, the more important the capture.
    Math.min(...captures.map(({ priority }) => priority ?? 2 ** 32)),
    -Math.round(Math.min(coverage, 1) * 10),
    KIND_ORDER.indexOf(kindOf(catalogue, captures)),
  ];
}
