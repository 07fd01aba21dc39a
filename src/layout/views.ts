import { Catalogue } from '../clue/catalogue';
import type { Capture, ClueInfo } from '../clue/model';
import { leftToRight, relativeSpans } from './geometry';
import { capturesOf } from './scenes';

export type ViewKind = 'room' | 'overview' | 'camera' | 'switched' | 'composed' | 'presentation';

export interface ViewOption {
  id: string;
  sceneId: string;
  /** Left to right. */
  captureIds: string[];
  kind: ViewKind;
  description?: string;
  /** From 0 to 1 of the scene's width, for the captures whose area is known. */
  spans: { captureId: string; left: number; right: number }[];
}

/** A single capture that shows this much of a scene of several counts as an overview. */
const OVERVIEW_WIDTH = 0.9;

/** The video scene views that can be configured, for the picker. */
export function listViews(info: ClueInfo): ViewOption[] {
  const catalogue = new Catalogue(info);
  return info.scenes.flatMap((scene) =>
    scene.views.flatMap((view) => {
      const members = catalogue.resolve(view.captureIds).filter(({ mediaType }) => mediaType === 'video');
      if (members.length === 0 || !members.every((capture) => catalogue.groupOf(capture))) return [];
      const captures = leftToRight(catalogue, members);
      const spans = relativeSpans(catalogue, captures);
      const description = (
        view.descriptions[0] ?? (members.length === 1 ? members[0]?.descriptions[0] : undefined)
      )?.text;
      return {
        id: view.id,
        sceneId: scene.id,
        captureIds: captures.map(({ id }) => id),
        kind: kindOf(catalogue, captures),
        ...(description && { description }),
        spans: captures.flatMap((capture) => {
          const span = spans.get(capture);
          return span ? { captureId: capture.id, ...span } : [];
        }),
      };
    }),
  );
}

export function isPresentation(capture: Capture): boolean {
  return capture.presentation !== undefined;
}

export function kindOf(catalogue: Catalogue, captures: readonly Capture[]): ViewKind {
  if (captures.every(isPresentation)) return 'presentation';
  if (captures.some((capture) => isComposed(catalogue, capture))) return 'composed';
  if (captures.some(({ mcc }) => mcc)) return 'switched';
  const [only] = captures;
  if (!only || captures.length > 1) return 'room';
  const alone = !capturesOf(catalogue, only.sceneId).some(
    (other) => other !== only && other.mediaType === 'video' && !isPresentation(other),
  );
  if (alone) return 'room';
  const span = relativeSpans(catalogue, captures).get(only);
  const wide = span ? span.right - span.left >= OVERVIEW_WIDTH : only.view === 'room';
  return wide ? 'overview' : 'camera';
}

/** RFC 8846 §11.11. A policy without `maxCaptures` switches, as VC3 does in RFC 8847 §10.3. */
function isComposed(catalogue: Catalogue, { mcc }: Capture): boolean {
  if (mcc?.maxCaptures) return mcc.maxCaptures.count > 1;
  return mcc?.content !== undefined && !mcc.policy && catalogue.expand(mcc.content).length > 1;
}
