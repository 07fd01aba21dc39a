import type { Capture, ClueInfo, Description, EncodingGroup, SceneView } from './model';

export interface Room {
  name: string;
  cameras: number;
  microphone: boolean;
  /** A shared screen, while there is one. */
  presentation?: { sound: boolean };
}

export const PRESENTATION_CAPTURES = { video: 'VC-slides', audio: 'AC-slides' };

const VIDEO_BANDWIDTH = 4_000_000;
const AUDIO_BANDWIDTH = 128_000;

/** Only proportions are known, hence the scale `unknown` (RFC 8845 §6). */
const PICTURE = { width: 16, height: 9, distance: 20 };
const CAMERA = { x: 0, y: 0, z: PICTURE.height / 2 };

const SCENE_ID = 'CS1';
const PERSON_ID = 'P1';

const PRESENTATION_SCENE_ID = 'CS2';

/** What a room offers, or null where it has nothing to send. */
export function describeRoom(room: Room): ClueInfo | null {
  const info = describePeople(room);
  if (room.presentation) addPresentation(info, room.presentation.sound);
  return info.captures.length > 0 ? info : null;
}

/** A scene and encodings of its own, so that it never competes with the cameras (TS 24.103 §7.3.1.2.2). */
function addPresentation(info: ClueInfo, sound: boolean): void {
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
      presentation: 'slides',
      languages: [],
      personIds: [],
    });
    info.encodingGroups.push({ id: encodingGroupId, maxGroupBandwidth, encodingIds: [encodingId] });
    views.push({ id: `SV-${id}`, descriptions, captureIds: [id] });
  };
  add('video', 'Shared screen', 'encp1', VIDEO_BANDWIDTH);
  if (sound) add('audio', 'Sound of the shared screen', 'encpa1', AUDIO_BANDWIDTH);
  info.scenes.push({
    id: PRESENTATION_SCENE_ID,
    scale: 'noscale',
    descriptions: english('Presentation'),
    views,
  });
}

function describePeople({ name, cameras, microphone }: Room): ClueInfo {
  const fullName = name.trim();
  const common = { sceneId: SCENE_ID, languages: [], personIds: fullName ? [PERSON_ID] : [] };
  const videos = Array.from({ length: cameras }, (_, index): Capture => ({
    ...common,
    id: `VC${index}`,
    mediaType: 'video',
    spatial: cameraGeometry(index, cameras),
    encodingGroupId: 'EG0',
    descriptions: english(cameraName(index, cameras)),
    mobility: 'static',
    view: cameras === 1 ? 'room' : 'table',
  }));
  const captures = [...videos];
  const views: SceneView[] = [];
  const encodingGroups: EncodingGroup[] = [];

  const centre = videos[Math.floor((videos.length - 1) / 2)];
  if (centre) {
    views.push({
      id: 'SV-room',
      descriptions: english('Whole room'),
      captureIds: videos.map(({ id }) => id),
    });
    if (videos.length > 1)
      views.push({ id: 'SV-single', descriptions: centre.descriptions, captureIds: [centre.id] });
    encodingGroups.push({
      id: 'EG0',
      maxGroupBandwidth: videos.length * VIDEO_BANDWIDTH,
      encodingIds: videos.map((_, index) => `enc${index + 1}`),
    });
  }
  if (microphone) {
    const descriptions = english('Room sound');
    captures.push({
      ...common,
      id: 'AC0',
      mediaType: 'audio',
      spatial: { capturePoint: { ...CAMERA } },
      encodingGroupId: 'EG1',
      descriptions,
      view: 'room',
    });
    views.push({ id: 'SV-audio', descriptions, captureIds: ['AC0'] });
    encodingGroups.push({ id: 'EG1', maxGroupBandwidth: AUDIO_BANDWIDTH, encodingIds: ['enca1'] });
  }

  return {
    captures,
    encodingGroups,
    scenes:
      views.length > 0
        ? [{ id: SCENE_ID, scale: 'unknown', descriptions: fullName ? [{ text: fullName }] : [], views }]
        : [],
    simultaneousSets: [],
    globalViews: [],
    people: fullName ? [{ id: PERSON_ID, information: { fullName }, types: [] }] : [],
  };
}

/** RFC 8845 §6: X rises to the right as the cameras see it, which is how the far end shows the room. */
function cameraGeometry(index: number, cameras: number): Capture['spatial'] {
  const { width, height, distance: y } = PICTURE;
  const left = (index - cameras / 2) * width;
  const right = left + width;
  return {
    capturePoint: { ...CAMERA },
    area: {
      bottomLeft: { x: left, y, z: 0 },
      bottomRight: { x: right, y, z: 0 },
      topLeft: { x: left, y, z: height },
      topRight: { x: right, y, z: height },
    },
  };
}

function cameraName(index: number, cameras: number): string {
  if (cameras === 1) return 'Camera';
  if (index === 0) return 'Left camera';
  if (index === cameras - 1) return 'Right camera';
  return index * 2 === cameras - 1 ? 'Centre camera' : `Camera ${index + 1}`;
}

function english(text: string): Description[] {
  return [{ text, lang: 'en' }];
}
