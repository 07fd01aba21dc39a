/** Who goes where in the switched captures of one receiver. */

/** The widest of a site's views that fits; among equals, the first. */
export function bestView<T>(views: readonly (readonly T[])[], screens: number): readonly T[] {
  return views.reduce(
    (best, view) => (view.length > best.length && view.length <= screens ? view : best),
    [],
  );
}

/** `sites` holds each site's views, the speaker's first. The speaker is kept together and in the middle. */
export function fillScreens<T>(
  sites: readonly (readonly (readonly T[])[])[],
  screens: number,
): (T | undefined)[] {
  const [speaker = [], ...previous] = sites;
  const cameras = bestView(speaker, screens);
  const start = Math.floor((screens - cameras.length) / 2);
  const rest = previous.slice(0, screens).flatMap((views) => bestView(views, 1));
  return Array.from({ length: screens }, (_, place) => cameras[place - start] ?? rest.shift());
}

/** The sites that spoke last are heard, and each keeps its place for as long as it is one of them. */
export function fillVoices<T>(
  before: readonly (T | undefined)[],
  sites: readonly T[],
  count: number,
  lastSpoke: (site: T) => number,
): (T | undefined)[] {
  const placed = (site: T) => Number(before.includes(site));
  // Two who never spoke differ by NaN, which counts as a tie.
  const heard = sites
    .toSorted((a, b) => lastSpoke(b) - lastSpoke(a) || placed(b) - placed(a))
    .slice(0, count);
  const kept = Array.from({ length: count }, (_, place) => heard.find((site) => site === before[place]));
  const waiting = heard.filter((site) => !kept.includes(site));
  return kept.map((site) => site ?? waiting.shift());
}
