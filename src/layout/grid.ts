/** Rectangles for rows of 16:9 pictures. */

/** Where a picture goes, in fractions of its screen. */
export interface Place {
  screen: number;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Present on a card, which stands apart from its neighbours except where it joins one of its own room. */
  card?: { joinsLeft: boolean; joinsRight: boolean };
  /** At life size: the picture's own rectangle in fractions of the place, which crops it. */
  picture?: { x: number; y: number; width: number; height: number };
}

export type Places = [id: string, place: Place][];

/** Pictures that stay side by side, such as a room's cameras. */
export type Group = readonly string[];

export interface Area {
  /** The first screen, and how many there are. */
  screen: number;
  screens: number;
  /** A screen's width over its height. */
  aspect: number;
  /** The band of each screen that may be used. */
  y: number;
  height: number;
}

export const PICTURE_ASPECT = 16 / 9;

const cellsIn = (row: readonly Group[]) => row.reduce((sum, group) => sum + group.length, 0);

function intoRows(groups: readonly Group[], columns: number): Group[][] {
  const rows: Group[][] = [];
  for (const group of groups) {
    const last = rows.at(-1);
    if (last && cellsIn(last) + group.length <= columns) last.push(group);
    else rows.push([group]);
  }
  return rows;
}

/** The rows with the width of their pictures, or null where so many to a screen will not do. */
function attempt(groups: readonly Group[], perScreen: number, area: Area) {
  const rows = intoRows(groups, perScreen * area.screens).map((row) => ({
    row,
    width: 1 / Math.max(perScreen, cellsIn(row) / area.screens),
  }));
  const height = (rows.reduce((sum, { width }) => sum + width, 0) * area.aspect) / PICTURE_ASPECT;
  const scale = Math.min(1, area.height / height);
  // Across screens, pictures must divide each screen exactly, or one would lie over a bezel.
  if (area.screens > 1 && (scale < 0.999 || rows.some(({ width }) => width < 1 / perScreen))) return null;
  return rows.map(({ row, width }) => ({ row, width: area.screens > 1 ? width : width * scale }));
}

/** Centred rows in which the pictures are as large as they can be. */
export function grid(groups: readonly Group[], area: Area): Places {
  const size = (rows: ReturnType<typeof attempt>) =>
    rows?.reduce((sum, { row, width }) => sum + cellsIn(row) * Math.log(width), 0) ?? -Infinity;
  let best: ReturnType<typeof attempt> = null;
  for (let perScreen = 1; perScreen <= cellsIn(groups) || !best; perScreen++) {
    const rows = attempt(groups, perScreen, area);
    if (size(rows) > size(best) + 1e-9) best = rows;
  }

  const heightOf = (width: number) => (width * area.aspect) / PICTURE_ASPECT;
  let y = area.y + (area.height - best.reduce((sum, { width }) => sum + heightOf(width), 0)) / 2;
  return best.flatMap(({ row, width }) => {
    const spare = (area.screens / width - cellsIn(row)) / 2;
    let column = area.screens > 1 ? Math.floor(spare + 1e-9) : spare;
    const top = y;
    y += heightOf(width);
    return row.flatMap((group) =>
      group.map((id, index): Places[number] => {
        const left = column++ * width;
        const screen = Math.floor(left + width / 2);
        const card = { joinsLeft: index > 0, joinsRight: index < group.length - 1 };
        return [
          id,
          { screen: area.screen + screen, x: left - screen, y: top, width, height: heightOf(width), card },
        ];
      }),
    );
  });
}
