import type { roomHomeText as english } from './en-room-home';

export const roomHome: typeof english = {
  setUp: 'Diesen Raum einrichten',
  measured: 'Vermessener Raum',
  microphoneLost: 'Ein Mikrofon ist ausgesteckt oder belegt. Die anderen laufen weiter.',
};
