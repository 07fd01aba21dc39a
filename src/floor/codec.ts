/** BFCP messages as bytes (RFC 8855 §5), for a reliable transport. */

export const Primitive = {
  floorRequest: 1,
  floorRelease: 2,
  floorRequestQuery: 3,
  floorRequestStatus: 4,
  userQuery: 5,
  userStatus: 6,
  floorQuery: 7,
  floorStatus: 8,
  chairAction: 9,
  chairActionAck: 10,
  hello: 11,
  helloAck: 12,
  error: 13,
  goodbye: 16,
  goodbyeAck: 17,
} as const;

export const AttributeType = {
  beneficiaryId: 1,
  floorId: 2,
  floorRequestId: 3,
  priority: 4,
  requestStatus: 5,
  errorCode: 6,
  errorInfo: 7,
  participantProvidedInfo: 8,
  statusInfo: 9,
  supportedAttributes: 10,
  supportedPrimitives: 11,
  userDisplayName: 12,
  userUri: 13,
  beneficiaryInformation: 14,
  floorRequestInformation: 15,
  requestedByInformation: 16,
  floorRequestStatus: 17,
  overallRequestStatus: 18,
} as const;

export const ErrorCode = {
  noSuchConference: 1,
  noSuchUser: 2,
  unknownPrimitive: 3,
  unknownMandatoryAttribute: 4,
  unauthorized: 5,
  invalidFloorId: 6,
  noSuchRequest: 7,
  tooManyRequests: 8,
  unparsable: 10,
  unsupportedVersion: 12,
  incorrectLength: 13,
  generic: 14,
} as const;

export interface Attribute {
  type: number;
  /** Without padding. Of a grouped attribute, the id in its header. */
  value: Uint8Array;
  /** Empty unless the attribute is grouped. */
  children: Attribute[];
}

export interface Header {
  primitive: number;
  conferenceId: number;
  transactionId: number;
  userId: number;
}

export interface Message extends Header {
  attributes: Attribute[];
}

/** What an Error message says (§5.2.6). */
export class BfcpError extends Error {
  override readonly name = 'BfcpError';

  constructor(
    readonly code: number,
    message: string,
    readonly details: readonly number[] = [],
  ) {
    super(message);
  }
}

const VERSION = 1;
const HEADER_BYTES = 12;
const MAX_ATTRIBUTE_BYTES = 255;
/** RFC 8857 §4.2. */
export const MAX_MESSAGE_BYTES = 2 ** 16 + HEADER_BYTES;

const KNOWN = new Set<number>(Object.values(AttributeType));
const isGrouped = (type: number) => type >= AttributeType.beneficiaryInformation;
const isSixteenBits = (type: number) => type <= AttributeType.requestStatus;
const padded = (length: number) => Math.ceil(length / 4) * 4;

export function encodeMessage({
  primitive,
  conferenceId,
  transactionId,
  userId,
  attributes,
}: Message): Uint8Array<ArrayBuffer> {
  const payload = attributes.flatMap(encodeAttribute);
  const bytes = new Uint8Array(HEADER_BYTES + payload.length);
  const view = new DataView(bytes.buffer);
  bytes.set([VERSION << 5, primitive]);
  view.setUint16(2, payload.length / 4);
  view.setUint32(4, conferenceId);
  view.setUint16(8, transactionId);
  view.setUint16(10, userId);
  bytes.set(payload, HEADER_BYTES);
  return bytes;
}

function encodeAttribute({ type, value, children }: Attribute): number[] {
  const contents = [...value, ...children.flatMap(encodeAttribute)];
  const length = 2 + contents.length;
  if (length > MAX_ATTRIBUTE_BYTES)
    throw new RangeError(`attribute ${type} is over ${MAX_ATTRIBUTE_BYTES} bytes`);
  return [(type << 1) | 1, length, ...contents, ...new Uint8Array(padded(length) - length)];
}

/** Bytes that are missing read as zero, so that even a broken message can be answered. */
export function decodeHeader(bytes: Uint8Array): Header {
  const head = new Uint8Array(HEADER_BYTES);
  head.set(bytes.subarray(0, HEADER_BYTES));
  const view = new DataView(head.buffer);
  return {
    primitive: view.getUint8(1),
    conferenceId: view.getUint32(4),
    transactionId: view.getUint16(8),
    userId: view.getUint16(10),
  };
}

/** Throws a `BfcpError`. Unknown attributes that are not mandatory are left out (§5.2). */
export function decodeMessage(bytes: Uint8Array): Message {
  if (bytes.length < HEADER_BYTES) throw new BfcpError(ErrorCode.unparsable, 'the header is cut off');
  const [first = 0, , high = 0, low = 0] = bytes;
  if (first >> 5 !== VERSION)
    throw new BfcpError(ErrorCode.unsupportedVersion, `only version ${VERSION} is supported`);
  if (HEADER_BYTES + 4 * ((high << 8) | low) !== bytes.length) {
    throw new BfcpError(ErrorCode.incorrectLength, 'the payload length is not that of the message');
  }
  const unknown = new Set<number>();
  const attributes = decodeAttributes(bytes.subarray(HEADER_BYTES), unknown);
  if (unknown.size > 0) {
    const details = [...unknown].map((type) => type << 1);
    throw new BfcpError(ErrorCode.unknownMandatoryAttribute, 'a mandatory attribute is unknown', details);
  }
  return { ...decodeHeader(bytes), attributes };
}

function decodeAttributes(bytes: Uint8Array, unknown: Set<number>): Attribute[] {
  const attributes: Attribute[] = [];
  for (let at = 0; at < bytes.length;) {
    const [first = 0, length = 0] = bytes.subarray(at, at + 2);
    const type = first >> 1;
    const known = KNOWN.has(type);
    const least = known && isGrouped(type) ? 4 : 2;
    if (length < least || at + length > bytes.length || (known && isSixteenBits(type) && length !== 4)) {
      throw new BfcpError(ErrorCode.unparsable, `attribute ${type} has a wrong length`);
    }
    const contents = bytes.subarray(at + 2, at + length);
    at += padded(length);
    if (known) {
      const own = isGrouped(type) ? 2 : contents.length;
      const children = decodeAttributes(contents.subarray(own), unknown);
      attributes.push({ type, value: Uint8Array.from(contents.subarray(0, own)), children });
    } else if (first & 1) unknown.add(type);
  }
  return attributes;
}
