/** The captures and views that a room makes of its cameras and microphones (TS 24.103 §4.2, §4.3). */
import type { Capture, CaptureArea, Description, MultipleContent, SceneView } from './model';
import { CAMERA_NAMES, type CameraName, type Coverage, type Survey } from './survey';

export const SCENE_ID = 'CS1';
export const WHOLE_ROOM = 'VC-all';
export const MIX = 'AC0';
export const cameraId = (index: number): string => `VC${index}`;
export const microphoneId = (index: number): string => `AC${index + 1}`;

/** Each is an m-line, and SIP servers cap the size of a message. */
const MAX_AUDIO_ENCODINGS = 3;

export interface Offer {
  captures: Capture[];
  views: SceneView[];
  encodings: number;
}

export const english = (text: string): Description[] => [{ text, lang: 'en' }];

function placeName(noun: string, index: number, count: number): string {
  if (count === 1) return `Main ${noun}`;
  if (index === 0) return `Left ${noun}`;
  if (index === count - 1) return `Right ${noun}`;
  return index * 2 === count - 1 ? `Centre ${noun}` : `Inner ${noun} ${index}`;
}

function cornersOf({ left, right, bottom, top, distance: y }: Coverage): CaptureArea {
  return {
    bottomLeft: { x: left, y, z: bottom },
    bottomRight: { x: right, y, z: bottom },
    topLeft: { x: left, y, z: top },
    topRight: { x: right, y, z: top },
  };
}

function union(areas: readonly Coverage[]): Coverage {
  const values = (key: keyof Coverage) => areas.map((area) => area[key]);
  return {
    left: Math.min(...values('left')),
    right: Math.max(...values('right')),
    bottom: Math.min(...values('bottom')),
    top: Math.max(...values('top')),
    distance: Math.max(...values('distance')),
  };
}

/** The ids of those who pass a test, left to right. */
const peopleWhere = ({ people }: Survey, test: (x: number) => boolean) =>
  people
    .map(({ x }, index) => ({ x, id: `P${index + 1}` }))
    .filter(({ x }) => test(x))
    .sort((a, b) => a.x - b.x)
    .map(({ id }) => id);

const viewOf = (id: string, name: string, captures: readonly Capture[]): SceneView => ({
  id,
  descriptions: english(name),
  captureIds: captures.map((capture) => capture.id),
});

/** `needs` gives the cameras behind each capture. Priorities make one screen show whoever speaks. */
export function pictureCaptures(
  survey: Survey,
  works: (captureId: string) => boolean,
): Offer & { needs: Map<string, CameraName[]> } {
  const { cameras, overview, exclusive, language } = survey;
  const [captures, views]: [Capture[], SceneView[]] = [[], []];
  const needs = new Map<string, CameraName[]>();
  const add = (id: string, name: string, area: Coverage, from: CameraName[], more: Partial<Capture>) => {
    const capture: Capture = {
      id,
      mediaType: 'video',
      sceneId: SCENE_ID,
      encodingGroupId: 'EG0',
      descriptions: english(name),
      priority: 3,
      languages: language ? [language] : [],
      personIds: peopleWhere(survey, (x) => x >= area.left && x < area.right),
      ...more,
      spatial: { ...more.spatial, area: cornersOf(area) },
    };
    captures.push(capture);
    needs.set(id, from);
    return capture;
  };

  const live = cameras.flatMap(({ position, area }, index) => {
    if (!works(cameraId(index))) return [];
    const from = CAMERA_NAMES.slice(0, 3).slice(index, index + 1);
    const name = cameras.length === 1 ? 'Camera' : placeName('camera', index, cameras.length);
    const capture = add(cameraId(index), name, area, from, {
      spatial: { capturePoint: { ...position } },
      priority: 2,
      mobility: 'static',
      view: cameras.length === 1 && !overview ? 'room' : 'table',
    });
    return { capture, area, from, name, index };
  });
  const [areas, from] = [live.map(({ area }) => area), live.flatMap((camera) => camera.from)];
  // RFC 8845 §7.3: a view must be sendable as a whole.
  const together = !exclusive.some((pair) => pair.every((name) => from.includes(name)));
  const several = together && live.length > 1;
  const combine = (id: string, name: string, members: typeof live, mcc: MultipleContent, priority = 3) => {
    const content = { captureIds: members.map(({ capture }) => capture.id), sceneViewIds: [] };
    // RFC 8845 §7.1.1.3: the area of a switched capture is all that it may show.
    const area = union(members.map((member) => member.area));
    return add(id, name, area, from, { priority, mcc: { content, policy: 'SoundLevel:0', ...mcc } });
  };
  const offer = (id: string, capture: Capture) =>
    views.push({ id, descriptions: capture.descriptions, captureIds: [capture.id] });
  const one = { count: 1, exact: true };

  if (together && live.length > 0) views.push(viewOf('SV-room', 'Whole room', [...captures]));
  if (several) {
    offer(
      'SV-speaker',
      combine('VC-speaker', 'Whoever speaks', live, { maxCaptures: one, allowSubsetChoice: true }, 1),
    );
  }
  const centre = live.find(({ index }) => index >= Math.floor((cameras.length - 1) / 2)) ?? live[0];
  for (const camera of live.length > 1 ? live : []) {
    if (camera === centre) offer('SV-single', camera.capture);
    else if (!together) offer(`SV-camera${camera.index}`, camera.capture);
  }
  if (overview && works(WHOLE_ROOM)) {
    const more = { spatial: { capturePoint: { ...overview.position } }, view: 'room' };
    offer('SV-all', add(WHOLE_ROOM, 'Whole room in one picture', overview.area, ['overview'], more));
  } else if (several) {
    offer('SV-all', add(WHOLE_ROOM, 'Whole room in one picture', union(areas), from, { view: 'room' }));
  }
  if (several) {
    const mcc = { maxCaptures: { count: live.length, exact: false }, allowSubsetChoice: true };
    offer('SV-insets', combine('VC-insets', 'Speaker with insets', live, mcc));
  }
  if (several && live.length === 3) {
    // The two switch in step, so that they always show neighbours, of whom one is the speaker.
    const mcc = { maxCaptures: one, synchronizationId: 'pair' };
    const pair = [0, 1].map((side) =>
      combine(`VC-pair${side}`, placeName('of the pair', side, 2), live.slice(side, side + 2), mcc),
    );
    views.push(viewOf('SV-pair', 'Speaker and neighbour', pair));
  }
  return { captures, views, needs, encodings: Math.min(captures.length, live.length + 1) };
}

export function microphoneCaptures(survey: Survey, works: (captureId: string) => boolean): Offer {
  const { microphones, language } = survey;
  const common = {
    mediaType: 'audio',
    sceneId: SCENE_ID,
    encodingGroupId: 'EG1',
    languages: language ? [language] : [],
  };
  const heard = microphones.map(({ position, aim = position }) => aim.x);
  const nearest = (x: number) => Math.min(...heard.map((at) => Math.abs(at - x)));
  const each = microphones.flatMap(({ position, aim, pattern }, index): Capture[] => {
    if (!works(microphoneId(index))) return [];
    const at = aim?.x ?? position.x;
    // RFC 8846 §11.5.1: the point on the line must differ from the point of capture.
    const aimed = aim && (aim.x !== position.x || aim.y !== position.y || aim.z !== position.z);
    const directed = pattern !== undefined && pattern !== 'omni';
    const line = aimed ? aim : directed && { ...position, y: position.y + 500 };
    return [
      {
        ...common,
        id: microphoneId(index),
        spatial: { capturePoint: { ...position }, ...(line && { lineOfCapturePoint: line }) },
        descriptions: english(placeName('microphone', index, microphones.length)),
        view: 'table',
        personIds: peopleWhere(survey, (x) => Math.abs(at - x) === nearest(x)),
        ...(pattern && { sensitivityPattern: pattern }),
      },
    ];
  });
  // RFC 8845 §7.1.1.1: the point of several microphones is their middle.
  const middle = (axis: 'x' | 'y' | 'z') =>
    Math.round(microphones.reduce((sum, { position }) => sum + position[axis], 0) / microphones.length) || 0;
  const mix: Capture = {
    ...common,
    spatial: { capturePoint: { x: middle('x'), y: middle('y'), z: middle('z') } },
    ...(microphones.length === 1 && each[0]),
    id: MIX,
    descriptions: english('Room sound'),
    view: 'room',
    personIds: peopleWhere(survey, () => true),
  };
  const apart = each.length > 1 ? each.slice(0, MAX_AUDIO_ENCODINGS) : [];
  const views = [viewOf('SV-audio', 'Room sound', [mix])];
  if (apart.length > 0) views.push(viewOf('SV-microphones', 'Each microphone', apart));
  return { captures: [mix, ...apart], views, encodings: Math.max(apart.length, 1) };
}
