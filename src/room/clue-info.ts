/** Makes a room of what an RFC 8846 document says about its cameras, microphones and people. */
import { Catalogue } from '../clue/catalogue';
import { ClueError } from '../clue/codes';
import type { Capture, ClueInfo, Point } from '../clue/model';
import { readDocument } from '../clue/read-message';
import { CAMERA_NAMES, middleOf, type CameraName, type CameraPlace, type Coverage } from '../clue/survey';
import { readXml } from '../xml/read';
import { XmlError } from '../xml/syntax';
import { RoomError } from './error';
import { LIMITS, PATTERNS, type Room } from './model';
import { coverage, newRoom, SCREEN, usualCameras, usualMicrophones, usualOverview } from './template';

function readInfo(text: string): ClueInfo {
  try {
    const document = readDocument(readXml(text));
    if ('info' in document) return document.info;
    throw new RoomError('', `the document is a CLUE ${document.kind} message, not clueInfo`);
  } catch (error) {
    throw error instanceof ClueError || error instanceof XmlError ? new RoomError('', error.message) : error;
  }
}

function coverageOf({ spatial }: Capture): Coverage | undefined {
  if (!spatial?.area) return undefined;
  const { bottomLeft, bottomRight, topLeft, topRight } = spatial.area;
  const corners = [bottomLeft, bottomRight, topLeft, topRight];
  const [xs, zs] = [corners.map(({ x }) => x), corners.map(({ z }) => z)];
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...zs), Math.max(...zs)];
  return right > left
    ? { left, right, bottom, top, distance: (bottomLeft.y + bottomRight.y) / 2 }
    : undefined;
}

const widthOf = (area?: Coverage) => (area ? area.right - area.left : 0);

function acrossOf(capture: Capture): number {
  const area = coverageOf(capture);
  return area ? middleOf(area) : (capture.spatial?.capturePoint?.x ?? 0);
}

/** The camera that takes in what the others show, if there is one. */
function overviewAmong(videos: Capture[]): Capture | undefined {
  const [widest, next] = videos.toSorted((a, b) => widthOf(coverageOf(b)) - widthOf(coverageOf(a)));
  if (!widest || !next) return undefined;
  const area = coverageOf(widest);
  const spansAll =
    area && videos.every((video) => acrossOf(video) >= area.left && acrossOf(video) <= area.right);
  if (spansAll && widthOf(area) > widthOf(coverageOf(next))) return widest;
  const whole = videos.filter(({ view }) => view === 'room');
  return whole.length === 1 ? whole[0] : undefined;
}

function atMost(captures: Capture[], limit: number, what: string): Capture[] {
  if (captures.length <= limit) return captures.toSorted((a, b) => acrossOf(a) - acrossOf(b));
  throw new RoomError('mediaCaptures', `has ${captures.length} ${what}; a room can have ${limit}`);
}

/** Only a scene in millimetres gives measurements. Any other gives order, and gets the usual places. */
export function roomFromClueInfo(text: string): Room {
  const info = readInfo(text);
  const individual = info.captures.filter(({ mcc, presentation }) => !mcc && presentation === undefined);
  const first = individual.find(({ mediaType }) => mediaType === 'video') ?? individual[0];
  const scene = info.scenes.find(({ id }) => id === first?.sceneId);
  if (!scene) throw new RoomError('mediaCaptures', 'has no camera and no microphone');
  const ofType = (type: string) => individual.filter((c) => c.sceneId === scene.id && c.mediaType === type);
  const measured = scene.scale === 'mm';

  const wide = overviewAmong(ofType('video'));
  const videos = atMost(
    ofType('video').filter((video) => video !== wide),
    LIMITS.cameras,
    'cameras side by side',
  );
  const sounds = ofType('audio');
  const placed = sounds.filter(({ view }) => view !== 'room');
  const audios = atMost(placed.length > 1 ? placed : sounds, LIMITS.microphones, 'microphones');

  const place = (capture: Capture | undefined, usual: CameraPlace): CameraPlace => {
    if (!measured || !capture) return usual;
    const x = acrossOf(capture);
    const area = coverageOf(capture) ?? coverage(x - SCREEN.width / 2, x + SCREEN.width / 2);
    return {
      position: capture.spatial?.capturePoint ?? usual.position,
      area: area.top > area.bottom ? area : coverage(area.left, area.right, area.distance),
    };
  };
  const base = newRoom(videos.length);
  const cameras = usualCameras(videos.length).map((usual, index) => place(videos[index], usual));
  const overview = wide && place(wide, usualOverview(base));
  const microphones = usualMicrophones(audios.length).map(({ position }, index) => {
    const { spatial, sensitivityPattern } = audios[index] ?? {};
    const known = (point?: Point) => (measured ? point : undefined);
    return {
      position: known(spatial?.capturePoint) ?? position,
      aim: known(spatial?.lineOfCapturePoint),
      pattern: PATTERNS.find((pattern) => pattern === sensitivityPattern),
    };
  });

  const named = videos.map((video, index): [CameraName, Capture] => [
    CAMERA_NAMES[index] ?? 'camera1',
    video,
  ]);
  if (wide) named.push(['overview', wide]);
  const areas = [...cameras, ...(overview ? [overview] : [])].map(({ area }) => area);
  return {
    ...base,
    name: [...(scene.information?.fullName ?? scene.descriptions[0]?.text ?? '').replace(/\s+/g, ' ')]
      .slice(0, LIMITS.name)
      .join(''),
    language: individual.flatMap(({ languages }) => languages)[0],
    width: Math.max(base.width, ...areas.flatMap(({ left, right }) => [-2 * left, 2 * right])),
    depth: Math.max(base.depth, ...areas.map(({ distance }) => distance + 1000)),
    cameras,
    overview,
    microphones,
    people: seat(info, videos, cameras),
    exclusive: exclusivePairs(info, named),
  };
}

/** Spreads each camera's people evenly across its picture. Those whom none shows sit behind. */
function seat({ people }: ClueInfo, videos: Capture[], cameras: CameraPlace[]): Room['people'] {
  const cameraOf = (id: string) => videos.findIndex(({ personIds }) => personIds.includes(id));
  if (people.length > LIMITS.people)
    throw new RoomError('people', `has ${people.length} entries; a room can have ${LIMITS.people}`);
  return people.map(({ id, information, types }) => {
    const row = people.filter((other) => cameraOf(other.id) === cameraOf(id)).map((other) => other.id);
    const { left, right, distance } = cameras[cameraOf(id)]?.area ?? coverage(-1000, 1000, 3200);
    const x = Math.round(left + ((row.indexOf(id) + 0.5) * (right - left)) / row.length);
    const name = information?.fullName.replace(/\s+/g, ' ').trim() || id;
    return { name, role: types[0] ?? 'attendee', x, y: distance };
  });
}

function exclusivePairs(info: ClueInfo, named: [CameraName, Capture][]): Room['exclusive'] {
  const catalogue = new Catalogue(info);
  return named.flatMap(([name, capture], index) =>
    named
      .slice(index + 1)
      .filter(([, other]) => !catalogue.allowsTogether([capture, other]))
      .map(([other]): [CameraName, CameraName] => [name, other]),
  );
}
