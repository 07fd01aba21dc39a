import type { Capture, ClueInfo, Description, EncodingGroup, SceneView } from './model';

export interface Room {
  name: string;
  cameras: number;
  microphone: boolean;
}

const VIDEO_BANDWIDTH = 4_000_000;
const AUDIO_BANDWIDTH = 128_000;

/** Only proportions are known, hence the scale `unknown` (RFC 8845 §6). */
const PICTURE = { width: 16, height: 9, distance: 20 };
const CAMERA = { x: 0, y: 0, z: PICTURE.height / 2 };

const SCENE_ID = 'CS1';
const PERSON_ID = 'P1';

/** What a room offers, or null where it has neither camera nor microphone. */
export function describeRoom({ name, cameras, microphone }: Room): ClueInfo | null {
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
  if (captures.length === 0) return null;

  return {
    captures,
    encodingGroups,
    scenes: [{ id: SCENE_ID, scale: 'unknown', descriptions: fullName ? [{ text: fullName }] : [], views }],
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
