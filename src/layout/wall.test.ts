import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConfiguration } from '../clue/configuration';
import type { Capture, ClueInfo } from '../clue/model';
import { anyInfo, area, capture, offer } from '../clue/testing/advertisements';
import { arrange } from './arrange';
import type { Place } from './grid';
import { atLifeSize } from './life-size';
import { moveCapture, type Placement } from './manual';
import type { Layout } from './meeting';
import { panCaptures } from './pan';
import { select } from './select';
import { conference } from './testing/conference';

const RUNS = { seed: 4, numRuns: 250 };
const E = 1e-6;
const anyAspects = fc.array(fc.double({ min: 0.4, max: 4, noNaN: true }), { minLength: 1, maxLength: 6 });

/** Cameras `C0`… of 1200 mm each, with a microphone `M0`… in front of each, and a mix. */
function measuredRoom(
  cameras: number,
  extra: Capture[] = [],
  views: Record<string, string[]> = {},
): ClueInfo {
  const each = <T>(make: (index: number) => T) => Array.from({ length: cameras }, (_, index) => make(index));
  const corner = (x: number, z: number) => ({ x: x * 1200, y: 2000, z });
  const videos = each((i) =>
    capture(`C${i}`, {
      spatial: {
        area: {
          bottomLeft: corner(i, 750),
          bottomRight: corner(i + 1, 750),
          topLeft: corner(i, 1425),
          topRight: corner(i + 1, 1425),
        },
      },
    }),
  );
  const microphones = each((i) =>
    capture(`M${i}`, { mediaType: 'audio', spatial: { capturePoint: corner(i + 0.5, 750) } }),
  );
  const mix = capture('mix', { mediaType: 'audio' });
  const all = {
    room: each((i) => `C${i}`),
    one: ['C0'],
    microphones: each((i) => `M${i}`),
    mix: ['mix'],
    ...views,
  };
  const info = offer([...videos.toReversed(), ...microphones, mix, ...extra], all, 2 * cameras + 2);
  return { ...info, scenes: info.scenes.map((scene) => ({ ...scene, scale: 'mm' })) };
}

function show(info: ClueInfo, aspects: number[], options: { placed?: Placement[]; layout?: Layout } = {}) {
  const screens = aspects.length;
  const selection = select(info, { screens, ...options });
  const places = arrange(info, selection.screens.flat(), { screens, aspect: 1, aspects, ...options });
  return { ...selection, places, pans: panCaptures(info, selection.audio, places, screens) };
}

const wide = (screens: number) => Array<number>(screens).fill(16 / 9);
const overlap = (a: Place, b: Place) =>
  a.screen === b.screen &&
  Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x) > E &&
  Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y) > E;

function expectTidy(info: ClueInfo, aspects: number[], options: Parameters<typeof show>[2]): void {
  const { encodings, audio, places, pans } = show(info, aspects, options);
  expect(checkConfiguration(info, encodings)).toBeUndefined();
  expect([...places.keys(), ...audio].sort()).toEqual(encodings.map(({ captureId }) => captureId).sort());
  const all = [...places.values()];
  for (const [index, place] of all.entries()) {
    expect(aspects[place.screen]).toBeDefined();
    expect(Math.min(place.x, place.y)).toBeGreaterThan(-E);
    expect(Math.min(place.width, place.height)).toBeGreaterThan(0);
    expect(Math.max(place.x + place.width, place.y + place.height)).toBeLessThan(1 + E);
    // Only a conference's strip of cards may lie over a large picture.
    const rivals = all.slice(index + 1).filter((other) => !options?.layout || !other.card === !place.card);
    expect(rivals.filter((other) => overlap(place, other))).toEqual([]);
  }
  for (const pan of pans.values()) expect(Math.abs(pan)).toBeLessThanOrEqual(1);
}

describe('on any screens, what is configured is accepted, shown, inside its screen and clear of the rest', () => {
  it('for any advertisement, arranged by hand or not', () => {
    const moves = fc.array(fc.tuple(fc.nat(), fc.option(fc.nat(5))), { maxLength: 6 });
    const property = fc.property(anyInfo, anyAspects, moves, (info, aspects, made) => {
      const placed = made.reduce<Placement[]>(
        (wall, [index, screen]) =>
          moveCapture(wall, info.captures[index % info.captures.length]?.id ?? 'gone', screen),
        [],
      );
      expectTidy(info, aspects, { placed });
    });
    fc.assert(property, RUNS);
  });

  it('for any conference', () => {
    const sites = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 6 });
    const layouts = fc.constantFrom<Layout>(
      { type: 'speaker' },
      { type: 'gallery' },
      { type: 'pinned', sceneId: '0.CS1' },
    );
    const property = fc.property(
      sites,
      fc.boolean(),
      anyAspects,
      layouts,
      (cameras, slides, aspects, layout) =>
        expectTidy(conference(cameras, slides ? 0 : undefined), aspects, { layout }),
    );
    fc.assert(property, { ...RUNS, numRuns: 100 });
  });
});

describe('a room', () => {
  it('keeps its order in picture and in sound, each voice inside its picture', () => {
    const property = fc.property(fc.integer({ min: 2, max: 6 }), anyAspects, (cameras, aspects) => {
      const [info, screens] = [measuredRoom(cameras), aspects.length];
      const { screens: wall, audio } = select(info, { screens, views: ['room'] });
      const places = arrange(info, wall.flat(), { screens, aspect: 1, aspects });
      const pans = panCaptures(info, audio, places, screens);
      let edge = 0;
      for (let index = 0; index < cameras; index++) {
        const { screen, x, width } = places.get(`C${index}`)!;
        expect(screen + x).toBeGreaterThan(edge - E);
        edge = screen + x + width;
        expect(((pans.get(`M${index}`)! + 1) / 2) * screens).toBeCloseTo(edge - width / 2);
      }
    });
    fc.assert(property, RUNS);
  });

  it('is heard by microphone with several cameras, and mixed with one', () => {
    expect(show(measuredRoom(3), wide(3)).audio).toEqual(['M0', 'M1', 'M2']);
    expect(show(measuredRoom(3), wide(1)).audio).toEqual(['mix']);
  });

  it('is heard where its pictures were put', () => {
    const placed = moveCapture(
      [0, 1, 2].map((screen) => ({ captureId: `C${screen}`, screen })),
      'C0',
      2,
    );
    const { screens, pans } = show(measuredRoom(3), wide(3), { placed });
    expect(screens).toEqual([['C2'], ['C1'], ['C0']]);
    expect(pans.get('M0')).toBeCloseTo(2 / 3);
    expect(pans.get('M2')).toBeCloseTo(-2 / 3);
  });

  const slides = capture('P', { presentation: 'slides', sceneId: 'CS2' });

  it('regroups on its view for two screens beside a presentation', () => {
    const halves = [capture('L', { spatial: area(0, 1800) }), capture('R', { spatial: area(1800, 3600) })];
    const info = measuredRoom(3, [slides, ...halves], { two: ['L', 'R'], slides: ['P'] });
    expect(show(info, wide(3)).screens).toEqual([['L'], ['R'], ['P']]);
  });

  it('adds a presentation to a wall arranged by hand, unless it was taken off', () => {
    const info = measuredRoom(3, [slides], { slides: ['P'] });
    const placed = [{ captureId: 'C1', screen: 1 }];
    expect(show(info, wide(2), { placed }).screens).toEqual([['P'], ['C1']]);
    expect(show(info, wide(2), { placed: moveCapture(placed, 'P', null) }).screens).toEqual([[], ['C1']]);
  });
});

describe('life size', () => {
  const info = measuredRoom(3);
  const { places } = show(info, wide(3));

  it('is to scale with eyes level, on screens of any size and height', () => {
    const length = (min: number, max: number) => fc.integer({ min, max });
    const screen = fc.record({
      width: length(500, 2000),
      height: length(600, 1200),
      bezel: length(0, 50),
      bottom: length(700, 1000),
    });
    const property = fc.property(
      fc.tuple(screen, screen, screen),
      length(1100, 1300),
      (screens, eyeHeight) => {
        for (const { screen: index, picture } of atLifeSize(info, places, { screens, eyeHeight }).values()) {
          const { width, height, bottom } = screens[index]!;
          expect(picture!.width * width).toBeCloseTo(1200);
          expect(picture!.height * height).toBeCloseTo(675);
          expect(bottom + height * (1 - picture!.y) - 225).toBeCloseTo(eyeHeight);
        }
      },
    );
    fc.assert(property, RUNS);
  });

  it('hides behind the bezels what would be there', () => {
    const screens = Array.from({ length: 3 }, () => ({ width: 1100, height: 620, bezel: 40, bottom: 800 }));
    const sized = atLifeSize(info, places, { screens, eyeHeight: 1200 });
    const leftEdge = (index: number) => index * 1180 + sized.get(`C${index}`)!.picture!.x * 1100;
    expect(leftEdge(1) - leftEdge(0)).toBeCloseTo(1200);
    expect(leftEdge(2) - leftEdge(1)).toBeCloseTo(1200);
  });

  it('needs millimetres', () => {
    const unknown: ClueInfo = {
      ...info,
      scenes: info.scenes.map((scene) => ({ ...scene, scale: 'unknown' })),
    };
    const screens = [{ width: 1100, height: 620, bezel: 40, bottom: 800 }];
    expect(atLifeSize(unknown, places, { screens, eyeHeight: 1200 })).toEqual(places);
  });
});
