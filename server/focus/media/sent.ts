/** A packet that has left, as much as it takes to write it again. Keeping its bytes would burden the collector. */
import type { Format } from './format';
import type { Numbers } from './numbering';
import { type Extension, type RtpParts, writeRtp } from './packets/rtp';
import { setPictureId } from './packets/vp8';
import type { Piece } from './stream';

export interface Sent extends Numbers {
  /** When it left or, until then, when it came. */
  at: number;
  readonly piece: Piece;
  readonly format: Format;
  readonly ssrc: number;
  readonly csrc: number;
  /** Its transport-wide number, which it gets as it leaves. */
  count: number | undefined;
  resends: number;
}

const countBytes = Buffer.alloc(2);

export function countExtension(id: number, count: number): Extension {
  countBytes.writeUInt16BE(count);
  return [id, countBytes];
}

/** Always gives the same bytes, as SRTP demands of one index (RFC 3711 §9.1). */
export function writeSent({ piece, format, index, timestamp, pictureId, ssrc, csrc, count }: Sent): RtpParts {
  const { kind, ids, payloadType } = format;
  const { payload, level, colour, marker } = piece;
  const extensions: Extension[] = [];
  if (ids.level && level?.length === 1) extensions.push([ids.level, level]);
  // The longer form is for HDR, which VP8 cannot carry.
  if (ids.colour && colour?.length === 4) extensions.push([ids.colour, colour]);
  if (ids.arrival && count !== undefined) extensions.push(countExtension(ids.arrival, count));
  // The payload is shared with other outlets, each of which writes its own id before it sends.
  if (kind === 'video' && payload.length > 0) setPictureId(payload, pictureId);
  return writeRtp({ marker, payloadType, sequence: index, timestamp, ssrc, csrc }, extensions, payload);
}
