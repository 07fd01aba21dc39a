/** A wall that the person has arranged. */

/** `screen` is null for a capture that was taken off the wall. In a list, the latest comes first. */
export interface Placement {
  captureId: string;
  screen: number | null;
}

/**
 * The wall after a capture is put on a screen. What was there changes places with it, or leaves the wall
 * if the capture was not on it.
 */
export function moveCapture(
  wall: readonly Placement[],
  captureId: string,
  screen: number | null,
): Placement[] {
  const from = wall.find((each) => each.captureId === captureId)?.screen ?? null;
  const others = wall
    .filter((each) => each.captureId !== captureId)
    .map((each) => (screen !== null && each.screen === screen ? { ...each, screen: from } : each));
  return [{ captureId, screen }, ...others];
}

/**
 * The captures on each screen, in the order given. A presentation that began since the wall was arranged
 * takes a free screen, or else the last.
 */
export function placeByHand(
  captures: readonly { id: string; presentation?: string }[],
  placed: readonly Placement[],
  screens: number,
): string[][] {
  const wanted = new Map(placed.map(({ captureId, screen }) => [captureId, screen]));
  const wall = Array.from({ length: screens }, (_, screen) =>
    captures.filter(({ id }) => wanted.get(id) === screen).map(({ id }) => id),
  );
  for (const { id, presentation } of captures) {
    if (presentation !== undefined && !wanted.has(id))
      (wall.findLast((screen) => screen.length === 0) ?? wall.at(-1))?.push(id);
  }
  return wall;
}
