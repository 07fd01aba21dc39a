/** The band along the bottom of each drawn camera, by which a test tells cameras and sites apart. */

export type Rgb = readonly [red: number, green: number, blue: number];

/** The share of the picture's height that the band takes. */
export const BAND_HEIGHT = 0.08;

/** The share of the band, from the left, that has the camera's colour. The rest has the site's. */
export const CAMERA_SHARE = 0.75;

/** By camera index, from the left. */
export const CAMERA_COLOURS: readonly Rgb[] = [
  [200, 72, 64],
  [48, 164, 104],
  [60, 104, 212],
];

/** A hue in degrees, from the FNV-1a hash of a SIP user name. */
export function siteHue(user: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < user.length; i++) hash = Math.imul(hash ^ user.charCodeAt(i), 0x01000193);
  return (hash >>> 0) % 360;
}

export function siteColour(user: string): Rgb {
  const channel = (peak: number) =>
    Math.round(140 + 100 * Math.cos(((siteHue(user) - peak) * Math.PI) / 180));
  return [channel(0), channel(120), channel(240)];
}

/** The pitch of the voice before each camera, from the left, in hertz. None is a harmonic of another. */
export const SEAT_PITCHES: readonly number[] = [260, 340, 440];

/** How long each seat speaks before the voice moves on to the right. */
export const TURN_SECONDS = 3;
