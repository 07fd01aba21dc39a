import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConfiguration } from '../clue/configuration';
import type { ClueInfo } from '../clue/model';
import { describeRoom } from '../clue/room';
import { anyInfo } from '../clue/testing/advertisements';
import { arrange } from './arrange';
import type { Layout } from './meeting';
import { select } from './select';
import { conference } from './testing/conference';

const SPEAKER: Layout = { type: 'speaker' };
const GALLERY: Layout = { type: 'gallery' };
const pin = (site: number): Layout => ({ type: 'pinned', sceneId: `${site}.CS1` });

function show(info: ClueInfo, screens: number, layout?: Layout, aspect = 16 / 9, standIns: string[] = []) {
  const selection = select(info, { screens, layout });
  return {
    selection,
    places: arrange(info, selection.screens.flat(), { screens, aspect, layout, standIns }),
  };
}

/** Screen by screen, with cards in brackets. */
function wall(info: ClueInfo, screens: number, layout?: Layout): string {
  const places = [...show(info, screens, layout).places];
  const names = (screen: number) =>
    places.filter(([, place]) => place.screen === screen).map(([id, { card }]) => (card ? `[${id}]` : id));
  return Array.from({ length: screens }, (_, screen) => names(screen).join(' ')).join('|');
}

const anyLayout = fc.constantFrom(SPEAKER, GALLERY, pin(0), pin(2));

describe('a conference', () => {
  it.each([
    [1, SPEAKER, undefined, '[before0] [before1] [before2] one0'],
    [3, SPEAKER, undefined, 'three0|three1|three2'],
    [3, SPEAKER, 1, 'two0|two1|1.VC-slides'],
    [1, SPEAKER, 1, '[one0] [before0] [before1] [before2] 1.VC-slides'],
    [1, GALLERY, undefined, '[0.VC0] [0.VC1] [0.VC2] [1.VC0]'],
    [1, pin(1), undefined, '[0.VC-speaker] 1.VC0'],
    [3, pin(0), undefined, '0.VC0 [1.VC0]|0.VC1|0.VC2'],
    [3, pin(7), undefined, 'three0|three1|three2'],
  ])('on %i screens as %j with presenter %s is %s', (screens, layout, presenter, expected) => {
    expect(wall(conference([3, 1], presenter), screens, layout)).toBe(expected);
  });

  it('takes all the switched sound and that of the presentation, in any layout', () => {
    for (const layout of [SPEAKER, GALLERY, pin(0)]) {
      expect(select(conference([3, 1], 1), { screens: 1, layout }).audio.toSorted()).toEqual([
        '1.AC-slides',
        'voice0',
        'voice1',
        'voice2',
        'voice3',
      ]);
    }
  });

  it('gives every site a picture in the gallery before any room gets three', () => {
    const shown = select(conference([3, 3, 3, 3, 3, 3]), { screens: 1, layout: GALLERY }).screens.flat();
    expect(shown).toEqual([
      '0.VC0',
      '0.VC1',
      '0.VC2',
      '1.VC-speaker',
      '2.VC-speaker',
      '3.VC-speaker',
      '4.VC-speaker',
      '5.VC-speaker',
    ]);
  });

  it('keeps the encodings of the gallery when a site leaves', () => {
    const { encodings: current } = select(conference([1, 3, 1]), { screens: 1, layout: GALLERY });
    const { encodings } = select(conference([0, 3, 1]), { screens: 1, layout: GALLERY, current });
    expect(encodings).toEqual(current.filter(({ captureId }) => captureId !== '0.VC0'));
  });

  it('makes only selections that any provider accepts', () => {
    fc.assert(
      fc.property(anyInfo, fc.integer({ min: 1, max: 6 }), anyLayout, (info, screens, layout) => {
        expect(checkConfiguration(info, select(info, { screens, layout }).encodings)).toBeUndefined();
      }),
      { seed: 1, numRuns: 100 },
    );
  });

  it('places every picture on its screen, and none over another but a strip over a panorama', () => {
    const sites = fc.array(fc.nat(3), { minLength: 1, maxLength: 12 });
    const shape = fc.constantFrom(0.5, 1, 16 / 9, 2.4);
    fc.assert(
      fc.property(
        sites,
        fc.option(fc.nat(1), { nil: undefined }),
        fc.integer({ min: 1, max: 6 }),
        anyLayout,
        shape,
        fc.subarray(['a', 'b', 'c']),
        (cameras, presenter, screens, layout, aspect, standIns) => {
          const info = conference(cameras, presenter);
          const { selection, places } = show(info, screens, layout, aspect, standIns);
          expect(checkConfiguration(info, selection.encodings)).toBeUndefined();
          expect(selection.screens.flat().filter((id) => !places.has(id))).toEqual([]);
          const all = [...places.values()];
          const past = (a: number, b: number) => a > b + 1e-6;
          expect(
            all.filter(
              (a) =>
                a.screen >= screens ||
                past(0, Math.min(a.x, a.y)) ||
                past(Math.max(a.x + a.width, a.y + a.height), 1),
            ),
          ).toEqual([]);
          const overlapping = all.filter((a) =>
            all.some(
              (b) =>
                a !== b &&
                a.screen === b.screen &&
                (screens === 1 || !a.card === !b.card) &&
                past(a.x + a.width, b.x) &&
                past(b.x + b.width, a.x) &&
                past(a.y + a.height, b.y) &&
                past(b.y + b.height, a.y),
            ),
          );
          expect(overlapping).toEqual([]);
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });
});

describe('a presentation between two rooms', () => {
  it.each([
    [1, 1, '[VC0] VC-slides'],
    [1, 2, 'VC0|VC-slides'],
    [3, 3, 'VC-pair0|VC-pair1|VC-slides'],
    [0, 1, 'VC-slides'],
  ])('from %i cameras on %i screens is %s', (cameras, screens, expected) => {
    const info = describeRoom({ name: 'Ann', cameras, microphone: false, presentation: { sound: true } })!;
    expect(wall(info, screens)).toBe(expected);
    expect(select(info, { screens }).audio).toEqual(['AC-slides']);
  });
});
