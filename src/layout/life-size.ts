/** People at their real size, where both rooms are measured (RFC 8845 §6). Lengths are millimetres. */
import { Catalogue } from '../clue/catalogue';
import type { Capture, CaptureArea, ClueInfo, Point } from '../clue/model';
import { relativeSpans } from './geometry';
import type { Place } from './grid';
import { isPresentation } from './views';

export interface MeasuredWall {
  /** Left to right: the picture's size, the bezel on each side, and its lower edge above the floor. */
  screens: readonly { width: number; height: number; bezel: number; bottom: number }[];
  eyeHeight: number;
}

/** CLUE does not say where eyes are. These are a seated adult's, above the floor. */
const SEATED_EYES = 1200;
/** Where a camera operator puts them, for an area whose origin cannot be the floor. */
const FRAMED_EYES = 2 / 3;

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z);
const widthOf = ({ bottomLeft, bottomRight }: CaptureArea) => distance(bottomLeft, bottomRight);
const heightOf = ({ bottomLeft, topLeft }: CaptureArea) => distance(bottomLeft, topLeft);

/** The share of the area's height that is above the eyes. */
function aboveEyes({ bottomLeft, topLeft }: CaptureArea): number {
  const share = (topLeft.z - SEATED_EYES) / (topLeft.z - bottomLeft.z);
  return share > 0 && share < 1 ? share : 1 - FRAMED_EYES;
}

/** A switched capture's area is all that it may show, not what it shows (RFC 8845 §7.1.1.3). */
function measuredArea(info: ClueInfo, capture: Capture): CaptureArea | undefined {
  const area = capture.spatial?.area;
  const inMillimetres = info.scenes.some(({ id, scale }) => id === capture.sceneId && scale === 'mm');
  const fixed = !capture.mcc && !isPresentation(capture);
  return area && fixed && inMillimetres && widthOf(area) > 0 && heightOf(area) > 0 ? area : undefined;
}

export function hasLifeSize(info: ClueInfo, captureIds: readonly string[]): boolean {
  return new Catalogue(info).resolve(captureIds).some((capture) => measuredArea(info, capture));
}

/** The places, with a `picture` on each that has a measured capture and a screen to itself. */
export function atLifeSize(
  info: ClueInfo,
  places: ReadonlyMap<string, Place>,
  { screens, eyeHeight }: MeasuredWall,
): Map<string, Place> {
  const catalogue = new Catalogue(info);
  let edge = 0;
  const centres = screens.map(({ width, bezel }) => (edge += width + 2 * bezel) - bezel - width / 2);
  const measured = catalogue.resolve(places.keys()).flatMap((capture) => {
    const [place, area] = [places.get(capture.id), measuredArea(info, capture)];
    const screen = place && screens[place.screen];
    if (!place || !area || !screen || place.width < 1 || place.height < 1 || place.card) return [];
    return { capture, place, area, screen, centre: centres[place.screen] ?? 0 };
  });
  const spans = relativeSpans(
    catalogue,
    measured.map(({ capture }) => capture),
  );
  // How far the wall's coordinates are from the far room's, were this picture centred on its screen.
  const offsetOf = ({ capture, area, centre }: (typeof measured)[number]) => {
    const { left, right } = spans.get(capture) ?? { left: 0, right: 1 };
    return centre - (((left + right) / 2) * widthOf(area)) / (right - left);
  };

  const result = new Map(places);
  for (const each of measured) {
    const { capture, place, area, screen } = each;
    const [width, height] = [widthOf(area), heightOf(area)];
    // The far room runs on behind the bezels, as far as that leaves no more of a screen empty.
    const room = measured.filter((other) => other.capture.sceneId === capture.sceneId);
    const wanted = room.reduce((sum, other) => sum + offsetOf(other), 0) / room.length - offsetOf(each);
    const slack = Math.abs(width - screen.width) / 2;
    const shift = Math.min(Math.max(wanted, -slack), slack);
    const picture = {
      x: ((screen.width - width) / 2 + shift) / screen.width,
      y: (screen.bottom + screen.height - eyeHeight - aboveEyes(area) * height) / screen.height,
      width: width / screen.width,
      height: height / screen.height,
    };
    // Screens that hang far from eye level would show nothing at all.
    if (picture.y < 1 && picture.y + picture.height > 0) result.set(capture.id, { ...place, picture });
  }
  return result;
}
