/** The meaning of BFCP attributes (RFC 8855 §5.2). */
import { type Attribute, AttributeType } from './codec';

export const RequestStatus = {
  pending: 1,
  accepted: 2,
  granted: 3,
  denied: 4,
  cancelled: 5,
  released: 6,
  revoked: 7,
} as const;

export interface Beneficiary {
  userId: number;
  uri?: string;
  name?: string;
}

/** FLOOR-REQUEST-INFORMATION about one floor. */
export interface RequestInformation {
  requestId: number;
  floorId: number;
  status: number;
  /** From 1 in the queue; otherwise 0. */
  position: number;
  beneficiary?: Beneficiary;
}

/** What the 8-bit length of FLOOR-REQUEST-INFORMATION leaves for a URI and a name, headers and padding included. */
const IDENTITY_BYTES = 228;

export function octets(type: number, value: ArrayLike<number>): Attribute {
  return { type, value: Uint8Array.from(value), children: [] };
}

/** A 16-bit attribute, or a grouped one. */
export function withId(type: number, id: number, children: Attribute[] = []): Attribute {
  return { ...octets(type, [id >> 8, id & 0xff]), children };
}

/** The text is cut between characters where it is too long. */
export function withText(type: number, text: string, maxBytes = 250): Attribute {
  const bytes = new Uint8Array(maxBytes);
  return octets(type, bytes.subarray(0, new TextEncoder().encodeInto(text, bytes).written));
}

export function idOf({ value: [high = 0, low = 0] }: Attribute): number {
  return (high << 8) | low;
}

export function allOf(attributes: readonly Attribute[], type: number): Attribute[] {
  return attributes.filter((attribute) => attribute.type === type);
}

export function beneficiaryAttribute({ userId, uri = '', name }: Beneficiary): Attribute {
  const address = new TextEncoder().encode(uri);
  // Part of a URI would name someone else, so one that is too long is left out.
  const hasUri = uri !== '' && address.length + 2 <= IDENTITY_BYTES;
  const room = IDENTITY_BYTES - (hasUri ? Math.ceil((address.length + 2) / 4) * 4 : 0) - 2;
  return withId(AttributeType.beneficiaryInformation, userId, [
    ...(name && room > 0 ? [withText(AttributeType.userDisplayName, name, room)] : []),
    ...(hasUri ? [octets(AttributeType.userUri, address)] : []),
  ]);
}

export function requestAttribute(request: RequestInformation): Attribute {
  const { requestId, floorId, beneficiary, position } = request;
  const status = octets(AttributeType.requestStatus, [request.status, position > 0xff ? 0 : position]);
  return withId(AttributeType.floorRequestInformation, requestId, [
    withId(AttributeType.overallRequestStatus, requestId, [status]),
    withId(AttributeType.floorRequestStatus, floorId, [status]),
    ...(beneficiary ? [beneficiaryAttribute(beneficiary)] : []),
  ]);
}

/** Each FLOOR-REQUEST-INFORMATION that names a floor and has a status. */
export function readRequests(attributes: readonly Attribute[]): RequestInformation[] {
  return allOf(attributes, AttributeType.floorRequestInformation).flatMap((request) => {
    const floors = allOf(request.children, AttributeType.floorRequestStatus);
    const [stated] = [...allOf(request.children, AttributeType.overallRequestStatus), ...floors].flatMap(
      ({ children }) => allOf(children, AttributeType.requestStatus),
    );
    const [who] = allOf(request.children, AttributeType.beneficiaryInformation);
    if (!floors[0] || !stated) return [];
    const [status = 0, position = 0] = stated.value;
    return {
      requestId: idOf(request),
      floorId: idOf(floors[0]),
      status,
      position,
      beneficiary: who && readBeneficiary(who),
    };
  });
}

function readBeneficiary(attribute: Attribute): Beneficiary {
  const text = (type: number) => {
    const [found] = allOf(attribute.children, type);
    return found && new TextDecoder().decode(found.value);
  };
  return {
    userId: idOf(attribute),
    uri: text(AttributeType.userUri),
    name: text(AttributeType.userDisplayName),
  };
}
