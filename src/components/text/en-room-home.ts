import { translated } from './language';

/** The few words about rooms that the first page needs before the set-up page is fetched. */
export const roomHomeText = translated('roomHome', {
  setUp: 'Set up this room',
  measured: 'Measured room',
  microphoneLost: 'A microphone is unplugged or busy. The others carry on.',
});
