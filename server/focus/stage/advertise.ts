/** What the focus advertises to one site (TS 24.103 §7.3.2, RFC 8845 §7.2). */
import type {
  Capture,
  CaptureEncoding,
  ClueInfo,
  EncodingGroup,
  Scene,
  SceneView,
} from '../../../src/clue/model';
import type { MediaKind } from '../../../src/sdp/types';
import { bytesOf, GROUP_IDS, type Part } from './part';

/** What one of the focus's own captures shows. Places count from 0. */
export type Switched =
  { type: 'speakers'; screens: number; place: number } | { type: 'previous' | 'sound'; place: number };

export const MAX_VOICES = 4;
const SCREENS = [1, 2, 3];
const MAX_SCREENS = SCREENS.length;
const MAX_PREVIOUS = 3;
const MAX_PICTURES = 9;
const BANDWIDTH: Record<MediaKind, number> = { video: 4_000_000, audio: 128_000 };
/** More than the focus's own scenes, groups and views take. */
const OWN_BYTES = 16_000;
const PICTURE = { width: 16, height: 9 };

const upTo = (count: number) => Array.from({ length: count }, (_, place) => place);
const speakersOn = (screens: number) =>
  upTo(screens).map((place): Switched => ({ type: 'speakers', screens, place }));
const placesOf = (type: 'previous' | 'sound', count: number) =>
  upTo(count).map((place): Switched => ({ type, place }));

function idOf(switched: Switched): string {
  const group = switched.type === 'speakers' ? `speakers-${switched.screens}` : `${switched.type}-place`;
  return `${group}-${switched.place + 1}`;
}

export const SWITCHED: ReadonlyMap<string, Switched> = new Map(
  [
    ...SCREENS.flatMap(speakersOn),
    ...placesOf('previous', MAX_PREVIOUS),
    ...placesOf('sound', MAX_VOICES),
  ].map((switched) => [idOf(switched), switched]),
);

const CAPTURES = new Map([...SWITCHED].map(([id, switched]) => [id, captureOf(switched)]));

/**
 * The parts that a message has room for: the presenter's, those that the site receives, and the rest as they joined.
 * A site that is left out is still seen and heard in the switched captures.
 */
function fitting(parts: readonly Part[], configured: readonly CaptureEncoding[], maxBytes: number): Part[] {
  const received = new Set(configured.map(({ captureId }) => captureId));
  const merit = ({ presentation, captures }: Part) =>
    presentation.length > 0 ? 2 : Number(captures.some(({ id }) => received.has(id)));
  let left = maxBytes - OWN_BYTES;
  const kept = new Set(
    parts.toSorted((a, b) => merit(b) - merit(a)).filter((part) => (left -= bytesOf(part)) >= 0),
  );
  return parts.filter((part) => kept.has(part));
}

/** `configured` is what the site receives now; those encodings stay, so that none of its tiles moves. */
export function advertise(
  all: readonly Part[],
  configured: readonly CaptureEncoding[],
  maxBytes = Infinity,
): ClueInfo | null {
  if (all.length === 0) return null;
  const others = fitting(all, configured, maxBytes);
  const seen = all.filter(({ pictures }) => pictures.length > 0);
  const previous = Math.min(Math.max(seen.length - 1, 0), MAX_PREVIOUS);
  const voices = Math.min(all.length, MAX_VOICES);
  const speakerViews = seen.length > 0 ? SCREENS : [];

  const own = [
    sceneOf(
      'speakers',
      'Whoever speaks',
      speakerViews.map((screens) => [`speakers-${screens}`, speakersOn(screens)]),
    ),
    sceneOf(
      'previous',
      'Previous speakers',
      previous ? [[`previous-${previous}`, placesOf('previous', previous)]] : [],
    ),
    sceneOf('sound', 'Sound', [['sound-all', placesOf('sound', voices)]]),
  ].filter(({ captures }) => captures.length > 0);
  const captures = [...others, ...own].flatMap((part) => part.captures);

  const cameras = new Set(seen.flatMap(({ pictures }) => pictures.flat().map(({ id }) => id))).size;
  const pictures = cameras && Math.min(Math.max(cameras, MAX_SCREENS + previous), MAX_PICTURES);
  const groupOf = (kind: MediaKind, count: number) => {
    const presented = others.flatMap((part) => part.presentation).filter((source) => source.kind === kind);
    const ids = new Set(captures.filter(({ mediaType }) => mediaType === kind).map(({ id }) => id));
    const kept = configured.filter(({ captureId }) => ids.has(captureId)).map(({ encodingId }) => encodingId);
    return encodingGroup(kind, count + presented.length, kept);
  };
  const always = ['sound-all', ...others.flatMap((part) => part.presentationViewIds)];
  return Object.freeze({
    captures,
    encodingGroups: [groupOf('video', pictures), groupOf('audio', voices)].filter(
      ({ encodingIds }) => encodingIds.length > 0,
    ),
    scenes: [...others, ...own].flatMap((part) => part.scenes),
    simultaneousSets: [],
    globalViews: speakerViews.map((screens) => ({
      id: `screens-${screens}`,
      sceneViewIds: [`speakers-${screens}`, ...always],
    })),
    people: others.flatMap((part) => part.people),
  });
}

function encodingGroup(kind: MediaKind, count: number, kept: readonly string[]): EncodingGroup {
  const all = upTo((kind === 'video' ? MAX_PICTURES : MAX_VOICES) + 1).map((index) => `${kind}${index + 1}`);
  const used = all.filter((label) => kept.includes(label));
  const spare = all.filter((label) => !kept.includes(label)).slice(0, Math.max(count - used.length, 0));
  const encodingIds = all.filter((label) => used.includes(label) || spare.includes(label));
  return { id: GROUP_IDS[kind], maxGroupBandwidth: encodingIds.length * BANDWIDTH[kind], encodingIds };
}

function sceneOf(
  id: string,
  text: string,
  views: [id: string, places: Switched[]][],
): { captures: Capture[]; scenes: Scene[] } {
  const descriptions = [{ text, lang: 'en' }];
  const sceneViews = views.map(([viewId, places]): SceneView => ({
    id: viewId,
    descriptions: [],
    captureIds: places.map(idOf),
  }));
  return {
    captures: views.flatMap(([, places]) => places.flatMap((place) => CAPTURES.get(idOf(place)) ?? [])),
    scenes: [{ id, scale: 'noscale', descriptions, views: sceneViews }],
  };
}

function captureOf(switched: Switched): Capture {
  const { type, place } = switched;
  const mediaType = type === 'sound' ? 'audio' : 'video';
  const together = switched.type === 'speakers';
  const capture: Capture = {
    id: idOf(switched),
    mediaType,
    sceneId: type,
    spatial: together ? areaOf(place, switched.screens) : undefined,
    mcc: {
      synchronizationId: together ? `speakers-${switched.screens}-together` : undefined,
      policy: `SoundLevel:${{ speakers: 0, previous: place + 1, sound: place }[type]}`,
      maxCaptures: { count: 1, exact: false },
    },
    encodingGroupId: GROUP_IDS[mediaType],
    descriptions: [],
    languages: [],
    personIds: [],
  };
  return Object.freeze(capture);
}

/** Every view spans the whole scene, as each is an alternative to the others (RFC 8845 §7.3). */
function areaOf(place: number, screens: number): Capture['spatial'] {
  const width = (PICTURE.width * MAX_SCREENS) / screens;
  const corner = (column: number, row: number) => ({
    x: (place + column) * width,
    y: 0,
    z: (row * width * PICTURE.height) / PICTURE.width,
  });
  return {
    area: {
      bottomLeft: corner(0, 0),
      bottomRight: corner(1, 0),
      topLeft: corner(0, 1),
      topRight: corner(1, 1),
    },
  };
}
