/** Changes to a draft that touch more than one field. */
import { CAMERA_NAMES, middleOf, type CameraName, type CameraPlace } from '../clue/survey';
import type { Room } from './model';
import { usualCameras, usualMicrophones } from './template';

const sameValue = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Moves a camera sideways together with what it covers. */
export function slideCamera({ position, area }: CameraPlace, by: number): void {
  position.x += by;
  area.left += by;
  area.right += by;
}

/** Adds one on the right. A row that nobody has measured stays centred. */
export function addCamera({ cameras }: Room): void {
  const untouched = usualCameras(cameras.length).every(({ area }, i) => sameValue(area, cameras[i]?.area));
  const last = cameras.at(-1);
  if (!last) return void cameras.push(...usualCameras(1));
  const added = structuredClone({ position: last.position, area: last.area });
  const width = last.area.right - last.area.left;
  slideCamera(added, width);
  cameras.push(added);
  if (untouched) for (const camera of cameras) slideCamera(camera, -width / 2);
}

export function removeCamera(room: Room, name: CameraName): void {
  const index = CAMERA_NAMES.indexOf(name);
  const side = (each: CameraName) => each !== 'overview' && each !== 'document';
  if (name === 'overview' || name === 'document') room[name] = undefined;
  else room.cameras.splice(index, 1);
  const renamed = (each: CameraName) => {
    const at = CAMERA_NAMES.indexOf(each);
    return (side(each) && at > index && CAMERA_NAMES[at - 1]) || each;
  };
  room.exclusive = room.exclusive
    .filter((pair) => !pair.includes(name))
    .map(([a, b]) => [renamed(a), renamed(b)]);
}

export function addMicrophone({ microphones }: Room): void {
  const untouched = usualMicrophones(microphones.length).every(({ position }, i) =>
    sameValue(position, microphones[i]?.position),
  );
  const usual = usualMicrophones(microphones.length + 1);
  if (untouched)
    microphones.forEach((each, index) => Object.assign(each, { position: usual[index]?.position }));
  microphones.push(...usual.slice(-1));
}

/** Seats someone before the camera that has the fewest. */
export function addPerson({ cameras, people, depth }: Room, name: string): void {
  const area = cameras[people.length % cameras.length]?.area;
  const round = Math.floor(people.length / Math.max(cameras.length, 1));
  const x = (area ? middleOf(area) : 0) + ([0, -480, 480][round % 3] ?? 0);
  people.push({ name, role: 'attendee', x, y: (area?.distance ?? depth / 2) + 600 * Math.floor(round / 3) });
}
