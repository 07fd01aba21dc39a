/** One site's part of the focus's advertisements. Only what is known to be valid and short is copied. */
import { createHmac } from 'node:crypto';
import type { Capture, ClueInfo, Description, Person, Scene } from '../../../src/clue/model';
import { writeDocument } from '../../../src/clue/write-message';
import type { MediaKind } from '../../../src/sdp/types';
import { shortlist, type Shortlist } from './shortlist';

export const GROUP_IDS: Record<MediaKind, string> = { video: 'video-encodings', audio: 'audio-encodings' };

/** A stream that a site can send. */
export interface Source {
  /** The capture's id in our advertisements. */
  id: string;
  /** Its id in the site's own. */
  captureId: string;
  kind: MediaKind;
}

export interface Part {
  captures: Capture[];
  scenes: Scene[];
  people: Person[];
  /** The site's views of its people, best first, each left to right. */
  pictures: Source[][];
  voice?: Source;
  presentation: Source[];
  presentationViewIds: string[];
}

export interface Identity {
  number: number;
  name: string;
  anonymous: boolean;
  /** Keeps a made-up id from being traced to the site's own. */
  secret: string;
}

export const NO_PART: Part = {
  captures: [],
  scenes: [],
  people: [],
  pictures: [],
  presentation: [],
  presentationViewIds: [],
};

/** So that 25 sites and the focus's own scenes stay within the 256 kB of a browser's data channel. */
const MAX_PART_BYTES = 9_000;
const MAX_TEXT_LENGTH = 80;
const MAX_PEOPLE_PER_CAPTURE = 4;
const PLAIN_ID = /^[A-Za-z_][\w.-]{0,31}$/;
const LANGUAGE = /^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8}){0,3}$/;
const POLICY = /^(SoundLevel|RoundRobin):\d{1,3}$/;

export function partOf(info: ClueInfo, identity: Identity, presenting: boolean): Part {
  // Where words and pictures do not both fit, the words go.
  const build = (list: Shortlist) =>
    [true, false].map((wordy) => translate(info, list, identity, wordy)).find(isSmall);
  const list = shortlist(info, presenting, (next) => build(next) !== undefined);
  const part = build(list) ?? translate(info, list, identity, false);
  for (const item of [...part.captures, ...part.scenes, ...part.people]) Object.freeze(item);
  return part;
}

export function sourcesOf({ pictures, voice, presentation }: Part): Source[] {
  const all = [...pictures.flat(), ...(voice ? [voice] : []), ...presentation];
  return [...new Map(all.map((source) => [source.id, source])).values()];
}

const sizes = new WeakMap<Part, number>();

/** At most what it adds to an advertisement. */
export function bytesOf(part: Part): number {
  const info = { ...part, encodingGroups: [], simultaneousSets: [], globalViews: [] };
  const bytes = sizes.get(part) ?? Buffer.byteLength(writeDocument({ kind: 'clueInfo', id: 'part', info }));
  sizes.set(part, bytes);
  return bytes;
}

const isSmall = (part: Part): boolean => bytesOf(part) <= MAX_PART_BYTES;

function translate(info: ClueInfo, list: Shortlist, identity: Identity, wordy: boolean): Part {
  const { number, name, anonymous, secret } = identity;
  const told = wordy && !anonymous;
  // No XML name begins with a digit, so a made-up id is never one of the site's own.
  const madeUp = (seed: string) =>
    `s${number}-0${createHmac('sha256', secret).update(seed).digest('hex').slice(0, 10)}`;
  const rename = (id: string) => (!anonymous && PLAIN_ID.test(id) ? `s${number}-${id}` : madeUp(id));
  const sourceOf = ({ id, mediaType }: Capture): Source => ({
    id: rename(id),
    captureId: id,
    kind: mediaType === 'audio' ? 'audio' : 'video',
  });

  const shown = [...new Set([...list.views.flatMap(({ captures }) => captures), ...list.presentation])];
  const ownViews = info.scenes.flatMap((scene) => scene.views);
  const views = [
    ...list.views,
    ...list.presentation.map((capture) => ({
      id: ownViews.find(({ captureIds }) => captureIds.length === 1 && captureIds[0] === capture.id)?.id,
      captures: [capture],
    })),
  ].map(({ id, captures }) => ({
    sceneId: captures[0]?.sceneId,
    view: {
      id: id ? rename(id) : madeUp(`view of ${captures.map((capture) => capture.id).join(' ')}`),
      descriptions: told ? brief(ownViews.find((view) => view.id === id)?.descriptions ?? []) : [],
      captureIds: captures.map((capture) => rename(capture.id)),
    },
  }));
  const peopleOf = ({ personIds }: Capture) => (told ? personIds.slice(0, MAX_PEOPLE_PER_CAPTURE) : []);
  const personIds = new Set(shown.flatMap(peopleOf));

  return {
    captures: shown.map((capture) => ({
      ...attributesOf(capture, told),
      id: rename(capture.id),
      mediaType: capture.mediaType,
      sceneId: rename(capture.sceneId),
      encodingGroupId: GROUP_IDS[sourceOf(capture).kind],
      personIds: peopleOf(capture).map(rename),
    })),
    scenes: info.scenes
      .filter(({ id }) => shown.some(({ sceneId }) => sceneId === id))
      .map(({ id, scale }) => ({
        id: rename(id),
        scale,
        descriptions: anonymous || !name ? [] : brief([{ text: name }]),
        views: views.filter(({ sceneId }) => sceneId === id).map(({ view }) => view),
      })),
    people: info.people
      .filter(({ id }) => personIds.has(id))
      .map(({ id, information, types }) => ({
        id: rename(id),
        information: information && { fullName: clip(information.fullName) },
        types: types.slice(0, 2).map(clip),
      })),
    pictures: list.views.map(({ captures }) => captures.map(sourceOf)),
    voice: list.voice && sourceOf(list.voice),
    presentation: list.presentation.map(sourceOf),
    presentationViewIds: views.slice(list.views.length).map(({ view }) => view.id),
  };
}

/** Priority is left out: it would let one site outrank the others. */
function attributesOf(capture: Capture, told: boolean) {
  const { spatial, mobility, mcc, presentation, view } = capture;
  const count = mcc?.maxCaptures && Math.min(Math.max(mcc.maxCaptures.count, 1), 0xffff);
  return {
    spatial,
    mobility,
    mcc: mcc && {
      policy: mcc.policy?.match(POLICY)?.[0],
      maxCaptures: count ? { count, exact: false } : undefined,
    },
    presentation: presentation === undefined ? undefined : told ? clip(presentation) : 'slides',
    view: told && view ? clip(view) : undefined,
    descriptions: told ? brief(capture.descriptions) : [],
    languages: told ? capture.languages.filter((language) => LANGUAGE.test(language)).slice(0, 2) : [],
  };
}

function brief(descriptions: readonly Description[]): Description[] {
  return descriptions
    .slice(0, 1)
    .map(({ text, lang }) => ({ text: clip(text), lang: lang?.match(LANGUAGE)?.[0] }));
}

function clip(text: string): string {
  return [...text.slice(0, 2 * MAX_TEXT_LENGTH)].slice(0, MAX_TEXT_LENGTH).join('');
}
