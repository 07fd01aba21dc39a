import type { EndCause, Problem } from '../../call/state';
import { HEIGHT, SCREENS } from '../../store/url-parameters';
import { meeting } from './en-meeting';
import { translated } from './language';

const NUMBERS = ['no', 'one', 'two', 'three', 'four', 'five', 'six'];
const count = (n: number, noun: string) => `${NUMBERS[n] ?? n} ${noun}${n === 1 ? '' : 's'}`;

/** `null` where the person did it themselves and needs no telling. */
function ended(cause: EndCause, name: string, conference: boolean): string | null {
  switch (cause.type) {
    case 'removed':
      return 'The host removed you from the conference.';
    case 'locked':
      return 'The conference is locked. Ask its host to let you in.';
    case 'turned-away':
      return 'The host did not let you in.';
    case 'ended-for-all':
      return 'The conference has ended for everyone.';
    case 'replaced':
      return null;
    case 'hung-up':
      if (conference) return cause.by === 'remote' ? 'The conference has ended.' : null;
      return cause.by === 'remote' ? `${name} hung up.` : null;
    case 'cancelled':
      return cause.by === 'remote' ? `You missed a call from ${name}.` : null;
    case 'declined':
      return cause.by === 'remote' ? `${name} declined the call.` : null;
    case 'answered-elsewhere':
      return `The call from ${name} was answered on another device.`;
    case 'busy':
      return `${name} is busy. Try again later.`;
    case 'offline':
      return `${name} is not online. Check the address, or send them your link.`;
    case 'no-answer':
      return `${name} did not answer. Try again later.`;
    case 'forbidden':
      return `You are not allowed to call ${name}. Ask your administrator.`;
    case 'too-large':
      return 'The server refused the call as too large. Ask your administrator to raise its message size limit.';
    case 'refused':
      return `The call to ${name} could not be put through. Try again in a moment.`;
    case 'incompatible':
      return `A call with ${name} is not possible: ${cause.detail}.`;
    case 'connection-lost':
      return `The connection was lost during the call with ${name}. Check your network and call again.`;
    case 'media-failed':
      return `Picture and sound could not reach ${name}. A firewall may be in the way; try another network.`;
  }
}

export const text = translated('main', {
  app: 'Triptych',
  dismiss: 'Dismiss',
  close: 'Close',
  notLoaded: 'This part of the app could not be loaded. Reload the page after the call.',
  meeting,
  share: {
    live: 'You are sharing your screen',
    asking: 'Asking to present…',
    waitingFor: (name: string) => `Waiting for ${name} to finish presenting`,
  },
  home: {
    title: 'Meet room to room',
    name: 'Your name',
    namePlaceholder: 'A person or a room',
    room: 'Your room',
    rooms: { single: 'Single', dual: 'Dual', triple: 'Triple' },
    roomHint: (cameras: number, screens: number) =>
      `You send ${count(cameras, 'camera')} and watch on ${count(screens, 'screen')}.`,
    callee: 'Whom to call',
    calleePlaceholder: 'Name or address',
    call: 'Call',
    newConference: 'New conference',
    anonymous: 'Hide my name and address when I dial',
    addressFaults: {
      empty: 'Type whom you want to call.',
      malformed: 'That is not an address. Try one like bob or bob@example.org.',
    },
    checkup: 'Test set-up',
    recent: { title: 'Recent', clear: 'Clear', ways: { out: 'Dialled', in: 'Received', missed: 'Missed' } },
    demo: 'Open a demo room',
    demoHint: 'Three screens, no camera needed',
    demoName: 'Lakeside room',
    secondTab: 'Open a second tab',
    secondTabHint: 'Be someone else and ring this one',
    secondName: 'Room next door',
  },
  account: {
    address: 'Your address',
    copy: 'Copy link',
    copied: 'Link copied',
    copyByHand: 'Copy this link and send it to whoever should ring you',
    states: { offline: 'Offline', registering: 'Connecting…', registered: 'Online', failed: 'Offline' },
    failures: {
      unreachable: 'The server cannot be reached. Trying again…',
      refused: 'The server does not accept this address. Try another name, or ask your administrator.',
      'no-config': 'This site has no usable config.json. Name a SIP server under Settings.',
    },
    delayed: 'The server is busy, or has had too many wrong passwords from here. Trying again shortly…',
    settings: 'Settings',
    signOut: 'Sign out',
  },
  devices: {
    self: 'Your own picture',
    level: 'Microphone level',
    retry: 'Try again',
    cameraOff: 'Your camera is off',
    noPicture: 'No camera',
    opening: 'Starting your camera. Allow it if the browser asks.',
    fewer: (open: number, wanted: number, busy: boolean) =>
      `Using ${open} of ${wanted} cameras. ${busy ? 'Close the app that uses another one.' : 'Plug in more, or choose a smaller room.'}`,
    camera: {
      denied: 'The camera is blocked, so others will not see you. You can allow it in the address bar.',
      missing: 'No camera was found. You can still join and watch.',
      busy: 'Another app is using the camera. Close it, or join without a picture.',
      insecure: 'The browser gives the camera only to https pages. You can still join and watch.',
    },
    microphone: {
      denied: 'The microphone is blocked, so others will not hear you. You can allow it in the address bar.',
      missing: 'No microphone was found. You can still join and listen.',
      busy: 'Another app is using the microphone. Close it, or join to listen.',
      insecure: 'The browser gives the microphone only to https pages. You can still join and listen.',
    },
    both: {
      denied:
        'Camera and microphone are blocked. Allow them in the address bar, or join to watch and listen.',
      missing: 'No camera or microphone was found. You can still join to watch and listen.',
      busy: 'Another app is using the camera and microphone. Close it, or join to watch and listen.',
      insecure:
        'The browser gives camera and microphone only to https pages. You can still watch and listen.',
    },
  },
  // No label here may contain another button's: people's tests find buttons by part of the name.
  controls: {
    label: 'Controls',
    mute: 'Mute',
    unmute: 'Unmute',
    cameraOff: 'Stop camera',
    cameraOn: 'Start camera',
    views: 'Views',
    share: 'Share screen',
    stopSharing: 'Stop sharing',
    participants: 'Participants',
    addSomeone: 'Add someone',
    join: 'Join',
    hangUp: 'Hang up',
    answer: 'Answer',
    decline: 'Decline',
    sound: 'Turn on sound',
  },
  call: {
    preparing: 'Getting ready…',
    calling: 'Calling…',
    alerting: 'Ringing…',
    queued: 'Waiting for the host to let you in…',
    connected: (name: string) => `In a call with ${name}`,
    incoming: 'is calling you',
    incomingTitle: (name: string) => `${name} is calling`,
    answering: 'Connecting…',
    awaitingPicture: 'Waiting for the picture…',
    noVideo: 'No video',
    picture: (name: string) => `Video from ${name}`,
  },
  picker: {
    title: 'Choose what to see',
    nobody: 'There is nothing to choose from until someone else sends a picture.',
    unnamed: 'Another site',
    previous: 'Earlier speakers',
    speakers: (screens: number) => `Whoever speaks, ${count(screens, 'screen')}`,
    plan: (name: string) => `${name}, seen from above`,
    automatic: 'Automatic',
    automaticHint: (screens: number) => `The best fit for ${count(screens, 'screen')}`,
    none: (name: string) => `${name} offers no choice of views.`,
    room: (screens: number) => `Whole room, ${count(screens, 'screen')}`,
    camera: (place: 'left' | 'centre' | 'right' | 'only') =>
      ({ left: 'Left camera', centre: 'Centre camera', right: 'Right camera', only: 'Camera' })[place],
    kinds: {
      overview: 'Whole room, one screen',
      switched: 'Whoever speaks',
      composed: 'Speaker with insets',
      presentation: 'Slides',
    },
  },
  notices: {
    ended,
    problems: {
      'offer-too-large':
        'The server refused the extra cameras because the message was too large. The call goes on without them.',
      'hold-refused': 'The other side refused to be put on hold. The call goes on as it was.',
      'offer-refused': 'The other side refused a change. The call goes on as it was.',
      'bad-description': 'The other side sent a change that cannot be used. The call goes on as it was.',
      clue: 'The two rooms did not fully understand each other, so some views may be missing.',
    } satisfies Record<Problem['type'], string>,
    badParameter: (name: string, value: string, expected: string) =>
      `“${name}=${value}” in the link was ignored. It should be ${expected}.`,
    expected: {
      user: 'letters and digits, without spaces or @',
      name: 'a name',
      call: 'an address',
      guest: 'the key exactly as it was sent to you',
      room: 'single, dual or triple',
      screens: `a whole number from ${SCREENS.min} to ${SCREENS.max}`,
      height: `a whole number from ${HEIGHT.min} to ${HEIGHT.max}`,
      demo: '1 or 0',
    },
    settings: {
      damaged: 'Your saved settings could not be read. A copy of them is kept when you save new ones.',
      newer:
        'Your settings were saved by a newer Triptych. They are left alone, and changes here are not saved.',
      unavailable: 'This browser does not let Triptych save settings, so they last only for this visit.',
    },
    'not-registered': 'You are offline, so the call was not placed. Try again once you are online.',
    'demo-unavailable': 'The demo room could not sign in. It needs a server that lets guests register.',
    'no-conferences': 'This server offers no conferences. Ask your administrator.',
    'share-failed':
      'Your screen could not be shared. Check that the system lets this browser record the screen.',
    'no-webrtc': 'This browser has WebRTC turned off, so it cannot make calls.',
  },
});
