import { translated } from './language';

/** Apart from the catalogue, so that it loads with the kiosk alone. */
export const kiosk = translated('kiosk', {
  start: {
    title: 'Make this screen a room',
    lead: 'You are asked once. From then on this browser runs the room by itself whenever it opens this page.',
    button: 'Start room',
    address: (user: string) => `People will call this room as “${user}”.`,
    unheard: 'The server has not been heard yet. The room asks before it answers until it has.',
  },
  faults: {
    damaged: 'The saved kiosk settings cannot be read. Starting the room keeps a copy and begins afresh.',
    newer:
      'A later release saved the kiosk settings. They stay as they are, and changes last until a reload.',
    unavailable: 'This browser does not let the room save its settings. They last until a reload.',
  },
  form: {
    name: 'Room name',
    policy: 'Answer by itself',
    policies: { anyone: 'Anyone', list: 'A list', ask: 'Always ask' },
    effects: {
      anyone: 'Anyone who calls will see and hear this room at once, with nobody pressing anything.',
      list: 'Callers on the list will see and hear this room at once. For others it rings.',
      ask: 'The room rings, and nobody sees or hears it until someone here answers.',
    },
    allow: 'Who is on the list',
    allowHint: 'ann, bob@example.org, meet-weekly',
    muted: 'Begin each call muted',
    conference: 'Standing conference (optional)',
    conferenceHint: 'meet-lobby',
    conferenceEffect: 'The room stays in this conference, and whoever joins it sees the room.',
    managed: 'Greyed settings come from the server.',
    badAddress: (entry: string) => `“${entry}” is not an address. Try one like bob or bob@example.org.`,
  },
  idle: {
    callAt: 'Call this room at',
    scan: 'Scan to call',
    qr: (address: string) => `QR code to call ${address}`,
    policies: { anyone: 'Answers by itself', list: 'Answers known callers', ask: 'Rings before it answers' },
    cameras: (open: number, wanted: number) =>
      open < wanted ? `${open} of ${wanted} cameras` : open === 1 ? 'Camera ready' : `${open} cameras ready`,
    microphone: { ready: 'Microphone ready', muted: 'Begins muted', missing: 'No microphone' },
    health: 'State of the room',
    returning: (conference: string) => `Returning to ${conference} shortly.`,
    joinNow: 'Join now',
    otherLink: 'This page was opened with a link for a different room, which has not been followed.',
    review: 'Review the link',
    roomFault: (cause: string) => `The server’s plan of this room cannot be used: ${cause}`,
  },
  live: {
    title: 'Live',
    sending: (camera: boolean, microphone: boolean) =>
      `Camera ${camera ? 'on' : 'off'} · Microphone ${microphone ? 'on' : 'off'}`,
  },
  settings: {
    title: 'Settings',
    save: 'Save',
    setup: 'Set up the room',
    monitors: 'Use all monitors',
    newPin: 'New PIN (4 to 12 digits)',
    noPin: 'Without a PIN, anyone in the room can change these settings.',
    removePin: 'Remove the PIN',
  },
  pin: {
    title: 'Enter the PIN',
    label: 'PIN',
    erase: 'Erase',
    unlock: 'Unlock',
    wrong: 'That is not the PIN.',
    unreachable: 'The server checks this PIN, and cannot be reached. Try again when the room is online.',
    wait: (seconds: number) => `Too many wrong PINs. Try again in ${seconds} seconds.`,
  },
});
