/** Where captures lie from left to right, by the coordinates of RFC 8845 §6. */
import type { Catalogue } from '../clue/catalogue';
import type { Capture, CaptureArea, Point } from '../clue/model';
import { byScene, capturesOf } from './scenes';

export interface Span {
  left: number;
  right: number;
}

/** A direction on the floor plan, of length 1. */
type Axis = Pick<Point, 'x' | 'y'>;

const along = (axis: Axis, point: Point) => axis.x * point.x + axis.y * point.y;
const centreOf = ({ left, right }: Span) => (left + right) / 2;
const areasOf = (captures: readonly Capture[]) => captures.flatMap(({ spatial }) => spatial?.area ?? []);
const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * Left to right within each scene. Scenes have unrelated coordinates, so they stay together in the
 * advertisement's order; captures that give no position come after those that do.
 */
export function leftToRight(catalogue: Catalogue, captures: readonly Capture[]): Capture[] {
  return byScene(catalogue, captures).flatMap((members) => {
    if (members.length < 2) return members;
    const { spans } = survey(catalogue, members);
    const position = (capture: Capture) => {
      const span = spans.get(capture);
      return span ? centreOf(span) : Number.MAX_VALUE;
    };
    const height = ({ spatial }: Capture) => spatial?.area?.topLeft.z ?? 0;
    return members.sort((a, b) => position(a) - position(b) || height(b) - height(a));
  });
}

/** The part of its scene's width, from 0 to 1, that each capture shows, where that is known. */
export function relativeSpans(catalogue: Catalogue, captures: readonly Capture[]): Map<Capture, Span> {
  const relative = new Map<Capture, Span>();
  for (const members of byScene(catalogue, captures)) {
    const { spans, whole } = survey(catalogue, members);
    const scale = (value: number) => (value - whole.left) / (whole.right - whole.left);
    for (const [capture, { left, right }] of spans) {
      if (right > left) relative.set(capture, { left: scale(left), right: scale(right) });
    }
  }
  return relative;
}

/**
 * The picture that shows what a microphone hears, or else the nearest, and how far across it that is
 * (RFC 8845 §7.1.1.2). All are of one scene.
 */
export function pictureOf(
  catalogue: Catalogue,
  sound: Capture,
  pictures: readonly Capture[],
): { picture: Capture; across: number } | undefined {
  const point = sound.spatial?.capturePoint;
  if (!point || pictures.length === 0) return undefined;
  const { spans, axis } = survey(catalogue, pictures);
  const aim = aimOf(sound, axis, subjectDepth(pictures, axis));
  const distance = ({ left, right }: Span) => Math.max(left - aim, aim - right, 0);
  const width = ({ left, right }: Span) => right - left;
  // A camera's own picture goes before an overview that holds the same seats.
  const [nearest, next] = [...spans].sort(([, a], [, b]) => distance(a) - distance(b) || width(a) - width(b));
  if (!nearest) return undefined;
  const [picture, span] = nearest;
  // Of switched pictures that may each show the seat, nobody can say which does.
  if (picture.mcc && next?.[0].mcc && distance(next[1]) === 0) return undefined;
  // A switched picture is not a map of its area.
  const mapped = distance(span) === 0 && width(span) > 0 && !picture.mcc;
  return { picture, across: mapped ? (aim - span.left) / width(span) : 0.5 };
}

/** Spans of captures of one scene, and of that scene as a whole, in its own units. */
function survey(
  catalogue: Catalogue,
  members: readonly Capture[],
): { spans: Map<Capture, Span>; whole: Span; axis: Axis } {
  const [first] = members;
  const scene = first
    ? capturesOf(catalogue, first.sceneId).filter(({ mediaType }) => mediaType === first.mediaType)
    : [];
  const axis = axisOfAreas(members) ?? axisOfAreas(scene) ?? axisOfLines(members) ?? { x: 1, y: 0 };
  const whole = union(areasOf(scene).map((area) => spanOf(area, axis)));
  const spans = new Map<Capture, Span>();
  for (const capture of members) {
    if (capture.spatial?.area) spans.set(capture, spanOf(capture.spatial.area, axis));
  }

  const covered = [...spans.values()];
  const gaps = covered.length > 0 ? gapsIn(whole, covered) : [];
  const unplaced = members.filter(({ spatial }) => spatial?.capturePoint && !spatial.area);
  const depth = unplaced.length > 0 ? subjectDepth(scene, axis) : 0;
  for (const capture of unplaced) {
    const aim = aimOf(capture, axis, depth);
    // A capture point says where the camera is, not what it shows. Where it points into a neighbour's area,
    // as VC0 does in RFC 8846 §28, the part of the scene that no neighbour covers is the better evidence.
    const taken = covered.some(({ left, right }) => aim > left && aim < right);
    const distance = ({ left, right }: Span) => Math.max(left - aim, aim - right, 0);
    gaps.sort((a, b) => distance(a) - distance(b));
    const fillsGap = taken || (unplaced.length === 1 && gaps[0] && distance(gaps[0]) === 0);
    spans.set(capture, (fillsGap && gaps.shift()) || { left: aim, right: aim });
  }
  return { spans, whole, axis };
}

/** Corners are named as the camera sees them (RFC 8846 §11.5.2), whichever way it faces. */
function axisOfAreas(captures: readonly Capture[]): Axis | undefined {
  return meanDirection(
    areasOf(captures).map(({ bottomLeft: a, bottomRight: b }) => ({ x: b.x - a.x, y: b.y - a.y })),
  );
}

/** In right-handed coordinates with Z up, a camera that looks along +Y has +X on its right. */
function axisOfLines(captures: readonly Capture[]): Axis | undefined {
  return meanDirection(
    captures.flatMap(({ spatial }) => {
      const { capturePoint: from, lineOfCapturePoint: to } = spatial ?? {};
      return from && to ? { x: to.y - from.y, y: from.x - to.x } : [];
    }),
  );
}

function meanDirection(vectors: readonly Axis[]): Axis | undefined {
  const units = vectors.flatMap((vector) => unit(vector) ?? []);
  return unit({ x: mean(units.map(({ x }) => x)), y: mean(units.map(({ y }) => y)) });
}

function unit({ x, y }: Axis): Axis | undefined {
  const length = Math.hypot(x, y);
  return length > 1e-9 ? { x: x / length, y: y / length } : undefined;
}

const forwardOf = ({ x, y }: Axis): Axis => ({ x: -y, y: x });

/** How far into the room the subjects are: at the capture areas, else well beyond where cameras cross. */
function subjectDepth(scene: readonly Capture[], axis: Axis): number {
  const forward = forwardOf(axis);
  const areas = areasOf(scene);
  if (areas.length > 0) return mean(areas.map((area) => along(forward, area.bottomLeft)));
  const points = scene.flatMap(({ spatial }) => spatial?.capturePoint ?? []);
  const across = points.map((point) => along(axis, point));
  const spread = Math.max(...across) - Math.min(...across);
  return Math.max(...points.map((point) => along(forward, point))) + (4 * spread || 1);
}

/** Where the line of capture meets the subjects; straight ahead of the camera where it does not. */
function aimOf({ spatial }: Capture, axis: Axis, depth: number): number {
  const { capturePoint: from, lineOfCapturePoint: to = from } = spatial ?? {};
  if (!from || !to) return 0;
  const forward = forwardOf(axis);
  const reach = (depth - along(forward, from)) / (along(forward, to) - along(forward, from));
  const shift = reach > 0 && Number.isFinite(reach) ? reach * (along(axis, to) - along(axis, from)) : 0;
  return along(axis, from) + shift;
}

function spanOf({ bottomLeft, bottomRight, topLeft, topRight }: CaptureArea, axis: Axis): Span {
  const corners = [bottomLeft, bottomRight, topLeft, topRight].map((corner) => along(axis, corner));
  return { left: Math.min(...corners), right: Math.max(...corners) };
}

function union(spans: readonly Span[]): Span {
  return {
    left: Math.min(...spans.map(({ left }) => left)),
    right: Math.max(...spans.map(({ right }) => right)),
  };
}

/** Uncovered stretches wide enough to be a picture, not a bezel. */
function gapsIn(whole: Span, covered: readonly Span[]): Span[] {
  const minimum = mean(covered.map(({ left, right }) => right - left)) / 2;
  const gaps: Span[] = [];
  let edge = whole.left;
  for (const { left, right } of [
    ...covered.toSorted((a, b) => a.left - b.left),
    { ...whole, left: whole.right },
  ]) {
    if (left - edge > minimum) gaps.push({ left: edge, right: left });
    edge = Math.max(edge, right);
  }
  return gaps;
}
