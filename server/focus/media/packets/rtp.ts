/** RTP packets (RFC 3550 §5.1) and their header extensions (RFC 8285). */

export interface RtpPacket {
  marker: boolean;
  payloadType: number;
  sequence: number;
  timestamp: number;
  ssrc: number;
  csrc: number | undefined;
  /** The extension block with its four-byte head, or nothing. */
  extensions: Buffer;
  /** Without padding. */
  payload: Buffer;
}

export type RtpHeader = Omit<RtpPacket, 'extensions' | 'payload'>;
/** Apart, so that a payload is first copied as it is encrypted. */
export type RtpParts = readonly [header: Buffer, body: Buffer];
export type Extension = readonly [id: number, value: Buffer];

export const NOTHING: Buffer = Buffer.alloc(0);
const ONE_BYTE = 0xbede;
const TWO_BYTE = 0x1000;

/** Where the payload starts, unless the header is malformed. */
export function headerLength(data: Buffer): number | undefined {
  if (data.length < 12 || data[0]! >> 6 !== 2) return undefined;
  let length = 12 + 4 * (data[0]! & 15);
  if (data[0]! & 0x10) {
    if (data.length < length + 4) return undefined;
    length += 4 + 4 * data.readUInt16BE(length + 2);
  }
  return length <= data.length ? length : undefined;
}

/** The two parts come apart because SRTP encrypts only the body. `header` has passed `headerLength`. */
export function readRtp(header: Buffer, body: Buffer): RtpPacket | undefined {
  const first = header[0]!;
  const padding = first & 0x20 ? (body.at(-1) ?? 1) : 0;
  if (padding > body.length) return undefined;
  return {
    marker: header[1]! > 127,
    payloadType: header[1]! & 127,
    sequence: header.readUInt16BE(2),
    timestamp: header.readUInt32BE(4),
    ssrc: header.readUInt32BE(8),
    csrc: first & 15 ? header.readUInt32BE(12) : undefined,
    extensions: header.subarray(12 + 4 * (first & 15)),
    payload: padding ? body.subarray(0, body.length - padding) : body,
  };
}

export function extensionOf({ extensions }: RtpPacket, wanted: number | undefined): Buffer | undefined {
  if (wanted === undefined || extensions.length === 0) return undefined;
  const profile = extensions.readUInt16BE(0);
  const short = profile === ONE_BYTE;
  if (!short && (profile & 0xfff0) !== TWO_BYTE) return undefined;
  for (let at = 4; at < extensions.length;) {
    const head = extensions[at++]!;
    if (head === 0) continue;
    const id = short ? head >> 4 : head;
    const length = short ? (head & 15) + 1 : (extensions[at++] ?? 1);
    if ((short && id === 15) || at + length > extensions.length) return undefined;
    if (id === wanted) return extensions.subarray(at, at + length);
    at += length;
  }
  return undefined;
}

/** Extensions take the one-byte form: ids up to 14, values of 1 to 16 bytes. No payload makes `padding` bytes. */
export function writeRtp(
  header: RtpHeader,
  extensions: readonly Extension[],
  payload: Buffer,
  padding = 1,
): RtpParts {
  const fixed = header.csrc === undefined ? 12 : 16;
  let bytes = 0;
  for (const [, value] of extensions) bytes += 1 + value.length;
  const words = Math.ceil(bytes / 4);
  const start = fixed + (words && 4 + 4 * words);
  const data = Buffer.allocUnsafe(start);
  data[0] = 0x80 | (payload.length ? 0 : 0x20) | (words ? 0x10 : 0) | (fixed === 16 ? 1 : 0);
  data[1] = (header.marker ? 128 : 0) | header.payloadType;
  data.writeUInt16BE(header.sequence & 0xffff, 2);
  data.writeUInt32BE(header.timestamp >>> 0, 4);
  data.writeUInt32BE(header.ssrc, 8);
  if (header.csrc !== undefined) data.writeUInt32BE(header.csrc >>> 0, 12);
  if (words) {
    data.writeUInt16BE(ONE_BYTE, fixed);
    data.writeUInt16BE(words, fixed + 2);
    let at = fixed + 4;
    for (const [id, value] of extensions) {
      data[at++] = (id << 4) | (value.length - 1);
      data.set(value, at);
      at += value.length;
    }
    while (at < start) data[at++] = 0;
  }
  return [data, payload.length ? payload : Buffer.alloc(padding, padding)];
}
