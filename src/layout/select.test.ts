import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkConfiguration } from '../clue/configuration';
import type { Capture, ClueInfo } from '../clue/model';
import {
  anyInfo,
  area,
  capture,
  ENCODING_IDS,
  offer,
  on,
  room,
  VIEW_IDS,
} from '../clue/testing/advertisements';
import { describeWithStandards, exampleInfo } from '../clue/testing/standards';
import { placeCaptures, select, type SelectOptions } from './select';
import { listViews } from './views';

const wall = (info: ClueInfo, screens: number, options: Partial<SelectOptions> = {}) =>
  select(info, { screens, ...options })
    .screens.map((ids) => ids.join('+'))
    .join('|');

describe('select', () => {
  it.each([
    [3, 3, {}, 'VC0|VC1|VC2'],
    [3, 1, {}, 'VC-speaker'],
    [3, 5, {}, '|VC0|VC1|VC2|'],
    [1, 3, {}, '|VC0|'],
    [0, 2, {}, '|'],
    [3, 1, { views: ['SV-room'] }, 'VC0+VC1+VC2'],
    [3, 3, { views: ['SV-single'] }, '|VC1|'],
    [3, 3, { views: ['gone'] }, 'VC0|VC1|VC2'],
    [3, 3, { encodings: ['enc2', 'enca1'] }, '|VC-speaker|'],
    [3, 3, { maxBandwidth: 600_000 }, '|VC-speaker|'],
    [3, 3, { maxBandwidth: 64_000 }, '||'],
  ])('shows %i cameras on %i screens with %j as %s', (cameras, screens, options, expected) => {
    expect(wall(room(cameras), screens, options)).toBe(expected);
    expect(select(room(cameras), { screens, ...options }).audio).toEqual(['AC0']);
  });

  it('leaves a capture on its encoding', () => {
    const { encodings } = select(room(3), { screens: 3, current: on('VC1:enc1') });
    expect(encodings).toEqual(on('VC0:enc2', 'VC1:enc1', 'VC2:enc3', 'AC0:enca1'));
  });

  it('gives an encoding of a mixed group to its own media type', () => {
    const info = offer([capture('V'), capture('A', { mediaType: 'audio' })], {});
    const encodingTypes = new Map([
      ['e1', 'audio'],
      ['e2', 'video'],
    ]);
    expect(select(info, { screens: 1, encodingTypes }).encodings).toEqual(on('V:e2', 'A:e1'));
  });

  it('adds a presentation, giving up cameras only where it must', () => {
    const cameras = [0, 1, 2].map((index) => capture(`C${index}`, { spatial: area(index, index + 1) }));
    const slides = capture('P', { presentation: 'slides', sceneId: 'CS2' });
    const views = { all: ['C0', 'C1', 'C2'], one: ['C1'], slides: ['P'] };
    const withEncodings = (count: number) => offer([slides, ...cameras], views, count);
    expect(wall(withEncodings(4), 4)).toBe('C0|C1|C2|P');
    expect(wall(withEncodings(4), 3)).toBe('C0|C1+C2|P');
    expect(wall(withEncodings(3), 3)).toBe('|C1|P');
    expect(wall(withEncodings(1), 3)).toBe('|C1|');
    expect(wall(withEncodings(3), 3, { views: ['all'] })).toBe('C0|C1|C2');
  });

  it('follows global views, else priority, across scenes', () => {
    const sites = ['A', 'B', 'C'].map((id, index) =>
      capture(id, { sceneId: `scene${id}`, priority: 3 - index }),
    );
    const info = offer(sites, { a: ['A'], b: ['B'], c: ['C'] });
    expect(wall(info, 2)).toBe('B|C');
    expect(wall({ ...info, globalViews: [{ sceneViewIds: ['b', 'a'] }] }, 2)).toBe('A|B');
  });

  it('makes only selections that the provider accepts', () => {
    const options = fc.record({
      screens: fc.integer({ min: 1, max: 6 }),
      views: fc.subarray(VIEW_IDS),
      encodings: fc.subarray(ENCODING_IDS),
      current: fc.subarray(on('C0:e2', 'C1:e2', 'C2:e5', 'gone:e1')),
    });
    fc.assert(
      fc.property(anyInfo, options, (info, chosen) => {
        const { screens, audio, encodings } = select(info, chosen);
        const ids = encodings.map(({ captureId }) => captureId);
        expect(checkConfiguration(info, encodings)).toBeUndefined();
        expect(chosen.encodings).toEqual(
          expect.arrayContaining(encodings.map(({ encodingId }) => encodingId)),
        );
        expect([...screens.flat(), ...audio].sort()).toEqual(ids.toSorted());
        expect(screens).toHaveLength(chosen.screens);
        expect(placeCaptures(info, ids.toReversed(), chosen.screens)).toEqual(screens);
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});

describe('order', () => {
  const aimed = (x: number, towards: number): Capture['spatial'] => ({
    capturePoint: { x, y: 0, z: 0 },
    lineOfCapturePoint: { x: towards, y: 100, z: 0 },
  });

  it.each([
    ['face the back', [area(-3, -1), area(-1, 1), area(1, 3)]],
    ['face the front', [area(3, 1), area(1, -1), area(-1, -3)]],
    ['face a side wall', [area(5, 5, 3, 2), area(5, 5, 2, 1), area(5, 5, 1, 0)]],
    ['cross and give no areas', [aimed(100, 50), aimed(0, 0), aimed(-100, -50)]],
  ])('is as the cameras see it where they %s', (_, [left, middle, right]) => {
    const captures = [
      capture('a', { spatial: middle }),
      capture('b', { spatial: right }),
      capture('c', { spatial: left }),
    ];
    expect(wall(offer(captures, { all: ['a', 'b', 'c'] }), 3)).toBe('c|a|b');
  });
});

describe('listViews', () => {
  it('gives the video views of a room with their spans', () => {
    expect(listViews(room(2))).toMatchObject([
      {
        id: 'SV-room',
        kind: 'room',
        spans: [
          { left: 0, right: 0.5 },
          { left: 0.5, right: 1 },
        ],
      },
      { id: 'SV-speaker', kind: 'switched' },
      { id: 'SV-single', kind: 'camera', captureIds: ['VC0'], description: 'Left camera' },
      { id: 'SV-all', kind: 'overview' },
      { id: 'SV-insets', kind: 'composed' },
    ]);
  });
});

describeWithStandards('the examples', () => {
  it.each(['rfc8846-s27', 'rfc8846-s28', 'rfc8847-s10.3', 'rfc8847-s10.6'])(
    '%s is laid out in any order',
    (name) => {
      const info = exampleInfo(name);
      expect(wall(info, 3)).toBe('VC0|VC1|VC2');
      expect(wall({ ...info, captures: info.captures.toReversed() }, 3)).toBe('VC0|VC1|VC2');
      expect(select(info, { screens: 1 })).toMatchObject({ screens: [['VC3']], audio: ['AC0'] });
    },
  );

  it('have views of each kind', () => {
    const kinds = listViews(exampleInfo('rfc8847-s10.6')).map(({ kind }) => kind);
    expect(kinds).toEqual(['room', 'switched', 'composed', 'overview']);
  });
});
