/** Apart from the catalogue, so that it loads with the views of a call. */
import type { MonitorFault } from '../../store/monitors';
import { translated } from './language';

export const screensText = translated('screens', {
  control: 'Screens',
  title: 'Your screens',
  spread: 'Use all monitors',
  gather: 'Back to one window',
  identify: 'Identify screens',
  fullscreen: 'Full screen',
  screen: (index: number) => `Screen ${index + 1}`,
  popOut: (index: number) => `Pop out screen ${index + 1}`,
  byHand: 'Or give a screen a window of its own, and move that to a monitor yourself.',
  lifeSize: 'Life size',
  lifeSizeHint: 'People appear as large as they are, with their eyes level with yours.',
  faults: {
    unsupported: 'This browser cannot place windows on monitors. Pop the screens out instead.',
    denied: 'The browser may not manage windows. Allow that in its site settings, or pop the screens out.',
    single: 'Only one monitor is connected. Another will be used as soon as you plug it in.',
    blocked: 'The browser blocked a window. Press again, or allow pop-ups for this site.',
    fullscreen: 'Each window needs a press of its own. Press Full screen in the others.',
  } satisfies Record<MonitorFault, string>,
  arrange: 'Arrange by hand',
  arrangeHint: 'Drag a picture onto a screen, or press the screen’s number.',
  put: (name: string, index: number) => `${name} on screen ${index + 1}`,
});
