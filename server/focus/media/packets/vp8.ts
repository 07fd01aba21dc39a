/** The VP8 payload descriptor (RFC 7741 §4.2). */

export interface Vp8Payload {
  /** Whether this is the first packet of a key frame. */
  startsKeyFrame: boolean;
  /** Of the picture, which only a key frame states. */
  height: number | undefined;
  pictureId: number | undefined;
  /** How many picture ids there are before they wrap. */
  pictureIds: number;
  /** The same data behind a descriptor that has a 15-bit picture id and no layer indexes. */
  uniform: Buffer;
}

const DESCRIPTOR_LENGTH = 4;

/** A whole black key frame of 64 by 36 pixels, behind a uniform descriptor. */
export const BLACK_FRAME = Buffer.concat([
  Buffer.of(0x90, 0x80, 0x80, 0),
  Buffer.from('0AIAnQEqQAAkAAAHCIWFiJmEiAEkEAA0cn5mPN+KwAD+/6tQgA==', 'base64'),
]);

/**
 * Sources differ in which optional fields they send, and a receiver must not see them come and go.
 * So the descriptor is made uniform, in place where it is long enough.
 */
export function readVp8(payload: Buffer): Vp8Payload | undefined {
  const first = payload[0] ?? 0;
  let at = 1;
  let pictureId: number | undefined;
  let pictureIds = 2 ** 7;
  if (first & 0x80) {
    const present = payload[at++] ?? 0;
    if (present & 0x80) {
      pictureId = payload[at++] ?? 0;
      if (pictureId & 0x80) {
        pictureId = ((pictureId & 0x7f) << 8) | (payload[at++] ?? 0);
        pictureIds = 2 ** 15;
      }
    }
    if (present & 0x40) at++;
    if (present & 0x30) at++;
  }
  if (at >= payload.length) return undefined;
  const startsKeyFrame = (first & 0x17) === 0x10 && (payload[at]! & 1) === 0;
  // RFC 6386 §9.1.
  const height =
    startsKeyFrame && at + 10 <= payload.length ? payload.readUInt16LE(at + 8) & 0x3fff : undefined;
  const uniform =
    at >= DESCRIPTOR_LENGTH
      ? payload.subarray(at - DESCRIPTOR_LENGTH)
      : Buffer.concat([Buffer.alloc(DESCRIPTOR_LENGTH - at), payload]);
  uniform[0] = 0x80 | (first & 0x37);
  uniform[1] = 0x80;
  setPictureId(uniform, pictureId ?? 0);
  return { startsKeyFrame, height, pictureId, pictureIds, uniform };
}

export function setPictureId(uniform: Buffer, pictureId: number): void {
  uniform.writeUInt16BE(0x8000 | (pictureId & 0x7fff), 2);
}
