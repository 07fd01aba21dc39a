import fc from 'fast-check';
import type { Capture, CaptureEncoding, ClueInfo, SpatialInformation } from '../model';
import { describeRoom } from '../room';

export function room(cameras: number, name = 'Alice'): ClueInfo {
  const info = describeRoom({ name, cameras, microphone: true });
  if (!info) throw new Error('a room with a microphone offers something');
  return info;
}

/** `on('VC0:enc1', 'AC0:enca1')`. */
export function on(...pairs: string[]): CaptureEncoding[] {
  return pairs.map((pair) => {
    const [captureId = '', encodingId = ''] = pair.split(':');
    return { captureId, encodingId };
  });
}

export function capture(id: string, fields: Partial<Capture> = {}): Capture {
  const lists = { descriptions: [], languages: [], personIds: [] };
  return { id, mediaType: 'video', sceneId: 'CS1', encodingGroupId: 'EG0', ...lists, ...fields };
}

/** An upright area whose left edge, as its camera sees it, is at the first x and y. */
export function area(leftX: number, rightX: number, leftY = 10, rightY = leftY): SpatialInformation {
  const [left, right] = [
    { x: leftX, y: leftY },
    { x: rightX, y: rightY },
  ];
  return {
    area: {
      bottomLeft: { ...left, z: 0 },
      bottomRight: { ...right, z: 0 },
      topLeft: { ...left, z: 1 },
      topRight: { ...right, z: 1 },
    },
  };
}

/** An advertisement with one encoding group, whose views belong to the scene of their first capture. */
export function offer(
  captures: Capture[],
  views: Record<string, string[]>,
  encodings = captures.length,
): ClueInfo {
  const encodingIds = Array.from({ length: encodings }, (_, index) => `e${index + 1}`);
  const sceneOf = (id?: string) => captures.find((candidate) => candidate.id === id)?.sceneId;
  return {
    captures,
    encodingGroups: [{ id: 'EG0', maxGroupBandwidth: 10_000_000, encodingIds }],
    scenes: [...new Set(captures.map(({ sceneId }) => sceneId))].map((id) => ({
      id,
      scale: 'unknown',
      descriptions: [],
      views: Object.entries(views)
        .filter(([, captureIds]) => sceneOf(captureIds[0]) === id)
        .map(([viewId, captureIds]) => ({ id: viewId, descriptions: [], captureIds })),
    })),
    simultaneousSets: [],
    globalViews: [],
    people: [],
  };
}

const CAPTURE_IDS = ['C0', 'C1', 'C2', 'C3', 'C4', 'C5', 'C6'];
export const VIEW_IDS = ['V0', 'V1', 'V2', 'V3'];
export const ENCODING_IDS = ['e1', 'e2', 'e3', 'e4', 'e5'];

const some = (ids: string[], maxLength = ids.length) => fc.shuffledSubarray(ids, { minLength: 1, maxLength });
const numbered = <T extends object>(ids: string[], item: fc.Arbitrary<T>) =>
  fc.tuple(...ids.map((id) => item.map((value) => ({ ...value, id }))));
const partial = <T extends object>(model: { [K in keyof T]: fc.Arbitrary<T[K]> }) =>
  fc.record(model, { requiredKeys: [], noNullPrototype: true });

const coordinate = fc.integer({ min: -400, max: 400 }).map((value) => value / 8);
const point = fc.record({ x: coordinate, y: coordinate, z: coordinate });
const prose = fc.string({ unit: 'grapheme', maxLength: 8 }).map((text) => text.replace(/\s+/g, ' ').trim());
const descriptions = fc.array(fc.record({ text: prose, lang: fc.constant('en-GB') }), { maxLength: 2 });
const content = fc.record({
  captureIds: fc.subarray(CAPTURE_IDS),
  sceneViewIds: fc.subarray(VIEW_IDS, { maxLength: 1 }),
});

const optionalAttributes = partial({
  spatial: fc.oneof(
    fc.record({ capturePoint: point }),
    fc.record({ capturePoint: point, lineOfCapturePoint: point }),
    fc.tuple(coordinate, coordinate, coordinate, coordinate).map((edges) => area(...edges)),
  ),
  mcc: partial({
    content,
    synchronizationId: fc.constant('sync'),
    policy: fc.constant('SoundLevel:0'),
    maxCaptures: fc.record({ count: fc.integer({ min: 1, max: 3 }), exact: fc.boolean() }),
    allowSubsetChoice: fc.boolean(),
  }),
  encodingGroupId: fc.constantFrom('G0', 'G1'),
  priority: fc.nat(3),
  mobility: fc.constantFrom('static' as const, 'highly-dynamic' as const),
  embeddedText: fc.record({ present: fc.boolean(), lang: fc.constant('it') }),
  view: fc.constant('table'),
  relatedTo: fc.constantFrom(...CAPTURE_IDS),
});

const anyCapture = fc
  .tuple(
    optionalAttributes,
    fc.constantFrom<Partial<Capture>>(
      {},
      { languages: ['en', 'it'] },
      { personIds: ['P0'] },
      { presentation: 'slides' },
      { mediaType: 'audio', sensitivityPattern: 'omni' },
      { mediaType: 'haptic' },
    ),
    fc.record({ sceneId: fc.constantFrom('S0', 'S1'), descriptions }),
  )
  .map(([attributes, kind, rest]) => capture('', { encodingGroupId: 'G0', ...attributes, ...kind, ...rest }));

/** Schema-valid advertisements with sound references, and no other promise of good sense. */
export const anyInfo: fc.Arbitrary<ClueInfo> = fc.record({
  captures: numbered(CAPTURE_IDS, anyCapture),
  encodingGroups: numbered(
    ['G0', 'G1'],
    fc.record({ maxGroupBandwidth: fc.constantFrom(0, 150_000, 8_000_000), encodingIds: some(ENCODING_IDS) }),
  ),
  scenes: numbered(VIEW_IDS, fc.record({ descriptions, captureIds: some(CAPTURE_IDS, 4) })).map((views) => [
    { id: 'S0', scale: 'mm', descriptions: [], information: { fullName: 'Hall' }, views: views.slice(0, 3) },
    { id: 'S1', scale: 'noscale', descriptions: [], views: views.slice(3) },
  ]),
  simultaneousSets: fc.array(fc.tuple(content, fc.subarray(['S1'])), { maxLength: 3 }).map((sets) =>
    sets.map(([members, sceneIds], index) => ({
      id: `T${index}`,
      mediaType: 'video',
      ...members,
      sceneIds,
    })),
  ),
  globalViews: fc.array(fc.record({ sceneViewIds: some(VIEW_IDS, 2) }), { maxLength: 2 }),
  people: numbered(
    ['P0'],
    fc.record({ information: fc.record({ fullName: prose }), types: fc.subarray(['presenter']) }),
  ),
});
