/** Words for room set-up and the devices panel. They are fetched with those views. */
import type { CameraName } from '../../clue/survey';
import type { Role, Shortfall } from '../../media/rig';
import { translated } from './language';

const NOUNS: Record<Role, string> = {
  camera: 'Camera',
  overview: 'Overview camera',
  document: 'Document camera',
  microphone: 'Microphone',
};

function place(role: Role, index: number, count: number): string {
  if (count < 2) return NOUNS[role];
  return `${index === 0 ? 'Left' : index === count - 1 ? 'Right' : 'Centre'} ${role}`;
}

export const roomText = translated('room', {
  place,
  title: 'Room set-up',
  intro:
    'Lengths are in millimetres. Left and right are as the cameras see them, from the middle of the screen wall.',
  save: 'Save room',
  close: 'Close',
  discard: 'Discard changes',
  import: 'Import',
  export: 'Export',
  forget: 'Forget room',
  saved: 'The room is saved.',
  forgotten: 'The saved room is forgotten. Save this one to bring it back.',
  unsaved: 'There are changes that are not saved.',
  imported: (file: string) => `${file} is imported. Check it, then save.`,
  refused: (file: string, why: string) => `${file} was not imported: ${why}. The room is as it was.`,
  invalid: (why: string) => `The room cannot be used yet: ${why}.`,
  noStorage: 'This browser does not let Triptych save the room. Export it to keep it.',
  unreadable: (why: string) => `The saved room cannot be read: ${why}. A copy is kept when you save another.`,
  overridden: 'This page’s link names a room size, which goes before the saved room.',
  adopted: 'This room comes from the server, and returns to that on the next start.',
  plan: 'Plan of the room',
  planHint: 'Drag cameras, microphones and people, or move them with the arrow keys.',
  sections: {
    room: 'Room',
    cameras: 'Cameras',
    microphones: 'Sound',
    screens: 'Screens',
    people: 'People',
    exclusive: 'Cannot be sent together',
  },
  fields: {
    name: 'Name',
    roomName: 'Room name',
    language: 'Language',
    width: 'Width',
    depth: 'Depth',
    eyeHeight: 'Seated eye height',
    height: 'Height',
    bezel: 'Bezel',
    bottom: 'Above floor',
    x: 'Across',
    y: 'From screens',
    z: 'Height',
    left: 'Left edge',
    right: 'Right edge',
    lower: 'Lower edge',
    top: 'Upper edge',
    distance: 'Distance',
    role: 'Role',
    pattern: 'Pattern',
    device: 'Device',
  },
  measurements: 'Position and coverage',
  screen: (index: number) => `Screen ${index + 1}`,
  person: (index: number) => `Person ${index + 1}`,
  add: (what: string) => `Add ${what.toLowerCase()}`,
  remove: (what: string) => `Remove ${what.toLowerCase()}`,
  nouns: { screen: 'Screen', person: 'Person' },
  unknownPattern: 'Not known',
  exclusiveHint: 'Tick two cameras that cannot run at once, such as two views from one lens.',
  pair: (a: string, b: string) => `${a} and ${b.toLowerCase()}`,
  camera: (name: CameraName, cameras: number) =>
    name === 'overview' || name === 'document'
      ? NOUNS[name]
      : place('camera', Number(name.at(-1)) - 1, cameras),
  devices: {
    label: 'Devices',
    speaker: 'Speaker',
    automatic: 'Automatic',
    unnamed: (index: number) => `Device ${index + 1}`,
    unplugged: (label: string) => `${label} (not connected)`,
    showDocument: 'Show the document camera',
    level: (name: string) => `${name} level`,
    shortfalls: {
      denied: 'Blocked by the browser',
      missing: 'Not connected',
      busy: 'In use by another app',
      insecure: 'Needs an https page',
    } satisfies Record<Shortfall, string>,
  },
});

export const placeName = (role: Role, index = 0, count = 1): string => roomText.place(role, index, count);
