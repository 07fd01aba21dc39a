import { translated } from './language';

/** Text that the first page does without. No button's name may contain "Call", or another's of the public interface. */
export const callText = translated('call', {
  hold: 'Hold',
  resume: 'Resume',
  more: 'More',
  back: 'Back',
  paused: {
    local: (name: string) => ({
      title: `${name} is on hold`,
      hint: 'Nobody sees or hears you until you press Resume.',
    }),
    away: {
      title: 'You have stepped out',
      hint: 'The conference goes on. Nobody sees or hears you until you press Resume.',
    },
    remote: (name: string) => ({
      title: `${name} has put you on hold`,
      hint: 'The picture comes back by itself when they return.',
    }),
    both: (name: string) => ({
      title: 'You are both on hold',
      hint: `The call goes on once you and ${name} have both resumed.`,
    }),
    lost: {
      title: 'Reconnecting…',
      hint: 'Picture and sound were interrupted. Stay here, and they come back by themselves.',
    },
  },
  serverLost: 'Reconnecting to the server. Your call goes on.',
  holding: 'Putting the call on hold…',
  resuming: 'Resuming…',
  second: {
    label: 'Your other call',
    held: 'On hold',
    waiting: 'is calling. Answering puts this call on hold.',
    swap: 'Swap',
    merge: 'Merge',
    connect: 'Transfer',
    connectHint: (held: string, shown: string) => `Connect ${held} with ${shown}, and leave`,
    end: (name: string) => `Disconnect ${name}`,
  },
  keypad: { item: 'Keypad', hint: 'For menus and PINs', sent: 'Keys sent' },
  dial: { item: 'Dial someone else', hint: 'This call waits on hold', label: 'Whom to dial', action: 'Dial' },
  transfer: {
    item: 'Transfer to someone',
    hint: 'You leave once they answer',
    label: 'Whom to transfer to',
    action: 'Transfer now',
  },
  display: {
    item: 'Send video to a display',
    hint: 'The sound stays here',
    label: "Display's address",
    action: 'Send video',
    release: "Stop display's video",
    takeBack: 'Take video back',
    asking: (name: string) => `Waiting for ${name} to accept…`,
    showing: (name: string) => `Your video is on ${name}`,
    released: (): string => 'This call has sound only',
  },
  clueOff: { item: 'Use one picture only', hint: 'One camera each way, for a slow network' },
  clueOn: { item: 'Use all cameras and screens', hint: 'Where the other side can' },
  add: {
    video: { item: 'Add video', hint: 'This call has no picture now' },
    audio: { item: 'Add sound', hint: 'This call has no sound now' },
  },
  rejoin: 'Rejoin',
  rejoinHint: 'You were here before the page reloaded.',
});
