import { translated } from './language';

export const checkupText = translated('checkup', {
  names: { camera: 'Camera', microphone: 'Microphone', speaker: 'Loudspeaker', network: 'Network' },
  verdicts: { waiting: 'Not tested yet', passed: 'Works', failed: 'Needs attention' },
  testing: 'Testing…',
  choose: 'Choose other devices',
  camera: {
    live: (height: number, frames: number) => `The picture is fine: ${height}p at ${frames} frames a second.`,
    dark: 'The picture is black. Check for a cover on the lens.',
    still: 'No picture comes. Plug the camera in again, or choose another.',
  },
  microphone: {
    speak: 'Say a few words.',
    heard: 'You can be heard.',
    silent: 'Nothing was heard. Check for a switch on the microphone, or choose another.',
    muted: 'You are muted. Close this and press Unmute first.',
  },
  speaker: {
    untried: 'Check that you will hear the others.',
    playing: 'Do you hear a chime?',
    heard: 'You will hear the others.',
    unheard: 'Turn the volume up, or choose another loudspeaker.',
    play: 'Play a sound',
    yes: 'I hear it',
    no: 'I hear nothing',
  },
  network: {
    direct: (ms: number) => `Picture and sound get through, in ${ms} ms there and back.`,
    relayed: (ms: number) => `Picture and sound get through by a relay, in ${ms} ms there and back.`,
    server: (ms: number) =>
      `The server answers in ${ms} ms. The way for picture and sound could not be tried.`,
    slow: (ms: number) =>
      `The way there and back takes ${ms} ms, so expect a delay. Try a cable or another network.`,
    blocked: 'The server answers, but picture and sound do not get through. A firewall may be in the way.',
    offline: 'The server cannot be reached. Check your network.',
    again: 'Test again',
    diagnostics: 'Diagnostics',
  },
});
