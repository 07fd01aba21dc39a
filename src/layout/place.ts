import { Catalogue } from '../clue/catalogue';
import type { Capture, ClueInfo } from '../clue/model';
import { leftToRight } from './geometry';
import { isPresentation } from './views';

/** The video captures among `captureIds` on each screen, left to right. */
export function placeCaptures(info: ClueInfo, captureIds: readonly string[], screens: number): string[][] {
  const catalogue = new Catalogue(info);
  const wanted = new Set(captureIds);
  // Where geometry is silent, the advertisement's order keeps the result independent of the caller's.
  const videos = info.captures.filter(({ id, mediaType }) => wanted.has(id) && mediaType === 'video');
  const ordered = leftToRight(catalogue, videos);
  const people = ordered.filter((capture) => !isPresentation(capture));
  const presentations = ordered.filter(isPresentation);
  if (people.length === 0) return spread(presentations, screens);

  if (presentations.length > 0 && screens > 1 && people.length >= screens) {
    return [...spread(people, screens - 1), presentations.map(({ id }) => id)];
  }

  // Where a screen is spare, people stay where they are, and a presentation takes those to their right.
  const wall = spread(people, screens);
  const free = Math.min(wall.findLastIndex((screen) => screen.length > 0) + 1, screens - 1);
  if (presentations.length > screens - free && ordered.length <= screens) {
    return spread([...people, ...presentations], screens);
  }
  presentations.forEach(({ id }, index) => wall[Math.min(free + index, screens - 1)]?.push(id));
  return wall;
}

function spread(captures: readonly Capture[], screens: number): string[][] {
  const wall = Array.from({ length: screens }, (): string[] => []);
  const spare = screens - captures.length;
  captures.forEach(({ id }, index) => {
    const screen = spare >= 0 ? spare / 2 + index : ((index + 0.5) * screens) / captures.length;
    wall[Math.floor(screen)]?.push(id);
  });
  return wall;
}
