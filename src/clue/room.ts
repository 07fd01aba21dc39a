import type { Capture, ClueInfo, Person, SceneView, SimultaneousSet } from './model';
import { english, microphoneCaptures, pictureCaptures, SCENE_ID, type Offer } from './room-captures';
import { assumedSurvey, type CameraName, type Survey } from './survey';

interface Presentation {
  sound: boolean;
  /** Whether it comes from the document camera and not from a screen. */
  document?: boolean;
}

export interface Room {
  name: string;
  cameras: number;
  microphone: boolean;
  /** How many microphones make up its sound; one by default. */
  microphones?: number;
  /** Measurements in millimetres. They go before `cameras` and `microphones`. */
  survey?: Survey;
  /** The capture ids of the devices that do not work now. */
  absent?: readonly string[];
  /** What is presented, while something is. */
  presentation?: Presentation;
}

export const PRESENTATION_CAPTURES = { video: 'VC-slides', audio: 'AC-slides' };

const VIDEO_BANDWIDTH = 4_000_000;
const AUDIO_BANDWIDTH = 128_000;

const PRESENTATION_SCENE_ID = 'CS2';

export const surveyOf = (room: Room): Survey =>
  room.survey ?? assumedSurvey(room.cameras, room.microphones ?? 1);

/** What a room offers, or null where it has nothing to send. */
export function describeRoom(room: Room): ClueInfo | null {
  const survey = surveyOf(room);
  const name = room.name.trim();
  const works = (id: string) => !room.absent?.includes(id);
  const video = pictureCaptures(survey, works);
  const audio = room.microphone
    ? microphoneCaptures(survey, works)
    : { captures: [], views: [], encodings: 0 };
  const seated = survey.people.map(({ name: fullName, role }, index): Person => ({
    id: `P${index + 1}`,
    information: { fullName },
    types: [role],
  }));
  // Without a seating plan, the site's own name stands for whoever is there.
  const owner = seated.length === 0 && name ? [{ id: 'P1', information: { fullName: name }, types: [] }] : [];
  const views = [...video.views, ...audio.views];
  const group = (id: string, prefix: string, bandwidth: number, { encodings: length }: Offer) => ({
    id,
    maxGroupBandwidth: length * bandwidth,
    encodingIds: Array.from({ length }, (_, index) => `${prefix}${index + 1}`),
  });
  const info: ClueInfo = {
    captures: [...video.captures, ...audio.captures].map((capture) =>
      owner.length > 0 ? { ...capture, personIds: ['P1'] } : capture,
    ),
    encodingGroups: [
      group('EG0', 'enc', VIDEO_BANDWIDTH, video),
      group('EG1', 'enca', AUDIO_BANDWIDTH, audio),
    ].filter(({ encodingIds }) => encodingIds.length > 0),
    scenes:
      views.length > 0
        ? [
            {
              id: SCENE_ID,
              scale: room.survey ? 'mm' : 'unknown',
              descriptions: name ? [{ text: name }] : [],
              views,
            },
          ]
        : [],
    simultaneousSets: [],
    globalViews: [],
    people: [...seated, ...owner],
  };
  if (room.presentation) addPresentation(info, room.presentation);
  const needs = new Map(video.needs).set(
    PRESENTATION_CAPTURES.video,
    room.presentation?.document ? ['document'] : [],
  );
  info.simultaneousSets = simultaneousSets(info.captures, needs, survey);
  return info.captures.length > 0 ? info : null;
}

/** RFC 8845 §8: the largest sets of video captures that need no two cameras that exclude each other. */
function simultaneousSets(
  captures: readonly Capture[],
  needs: ReadonlyMap<string, readonly CameraName[]>,
  { exclusive }: Survey,
): SimultaneousSet[] {
  const all = captures.filter(({ mediaType }) => mediaType === 'video').map(({ id }) => id);
  let sets = [all];
  for (const pair of exclusive) {
    const split = sets.flatMap((set) =>
      pair.map((name) => set.filter((id) => !needs.get(id)?.includes(name))),
    );
    sets = [];
    for (const set of split.sort((a, b) => b.length - a.length))
      if (!sets.some((larger) => set.every((id) => larger.includes(id)))) sets.push(set);
  }
  if (sets[0]?.length === all.length) return [];
  return sets.map((captureIds, index) => ({
    id: `SS${index + 1}`,
    captureIds,
    sceneViewIds: [],
    sceneIds: [],
  }));
}

/** A scene and encodings of its own, so that it never competes with the cameras (TS 24.103 §7.3.1.2.2). */
function addPresentation(info: ClueInfo, { sound, document }: Presentation): void {
  const views: SceneView[] = [];
  const add = (mediaType: 'video' | 'audio', name: string, encodingId: string, maxGroupBandwidth: number) => {
    const id = PRESENTATION_CAPTURES[mediaType];
    const [encodingGroupId, descriptions] = [`EG-${id}`, english(name)];
    info.captures.push({
      id,
      mediaType,
      sceneId: PRESENTATION_SCENE_ID,
      encodingGroupId,
      descriptions,
      presentation: document ? 'image' : 'slides',
      languages: [],
      personIds: [],
    });
    info.encodingGroups.push({ id: encodingGroupId, maxGroupBandwidth, encodingIds: [encodingId] });
    views.push({ id: `SV-${id}`, descriptions, captureIds: [id] });
  };
  add('video', document ? 'Document camera' : 'Shared screen', 'encp1', VIDEO_BANDWIDTH);
  if (sound) add('audio', 'Sound of the shared screen', 'encpa1', AUDIO_BANDWIDTH);
  info.scenes.push({
    id: PRESENTATION_SCENE_ID,
    scale: 'noscale',
    descriptions: english('Presentation'),
    views,
  });
}
