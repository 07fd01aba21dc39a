import { randomBytes, randomInt } from 'node:crypto';
import { EventEmitter } from 'eventemitter3';
import {
  allOf,
  beneficiaryAttribute,
  idOf,
  octets,
  readRequests,
  requestAttribute,
  RequestStatus,
  withId,
  withText,
} from '../../src/floor/attributes';
import {
  type Attribute,
  AttributeType,
  BfcpError,
  decodeHeader,
  decodeMessage,
  encodeMessage,
  ErrorCode,
  type Message,
  Primitive,
} from '../../src/floor/codec';

export interface Admission {
  userId: number;
  /** Goes into the WebSocket's URI as `?token=`. */
  token: string;
  leave(): void;
}

/** The way to a client. */
export interface Link {
  send(bytes: Uint8Array): void;
  close(): void;
}

/** The way from a client. */
export interface Connection {
  receive(bytes: Uint8Array): void;
  dropped(): void;
}

interface Member {
  userId: number;
  uri: string;
  name: string;
  link?: Link;
  /** Whether it has asked to be told of every change. */
  watching: boolean;
}

interface Request {
  requestId: number;
  member: Member;
}

type Reply = [primitive: number, attributes: Attribute[]];

const MAX_ID = 0xffff;

/** The floor control server (RFC 8855 §13) of one conference, which has one floor: first come, first served. */
export class Floor extends EventEmitter<{ holder: [userId: number | null]; close: [] }> {
  readonly conferenceId = randomInt(1, 2 ** 31);
  readonly floorId = 1;
  private readonly members = new Map<string, Member>();
  /** The holder's, then the queue. */
  private requests: Request[] = [];
  private chair: number | null = null;
  private lastUserId = 0;
  private lastRequestId = 0;

  get holder(): number | null {
    return this.requests[0]?.member.userId ?? null;
  }

  admit({ uri, name }: { uri: string; name: string }): Admission {
    const userId = (this.lastUserId = nextId(this.lastUserId, (id) => this.memberOf(id)));
    const token = randomBytes(18).toString('base64url');
    const member: Member = { userId, uri, name, watching: false };
    this.members.set(token, member);
    const leave = () => {
      if (!this.members.delete(token)) return;
      if (this.chair === userId) this.chair = null;
      this.disconnect(member);
    };
    return { userId, token, leave };
  }

  setChair(userId: number | null): void {
    this.chair = userId;
  }

  knows(token: string): boolean {
    return this.members.has(token);
  }

  /** Binds a link to the token's participant. Its earlier link is closed, and what that held is released. */
  connect(token: string, link: Link): Connection | undefined {
    const member = this.members.get(token);
    if (!member) return undefined;
    this.disconnect(member);
    member.link = link;
    return {
      receive: (bytes) => member.link === link && this.receive(member, bytes),
      dropped: () => member.link === link && this.disconnect(member),
    };
  }

  close(): void {
    this.emit('close');
    this.removeAllListeners();
    this.requests = [];
    for (const member of this.members.values()) this.disconnect(member);
    this.members.clear();
  }

  private disconnect(member: Member): void {
    const { link } = member;
    const { requests } = this;
    member.link = undefined;
    member.watching = false;
    link?.close();
    const own = requests.find((request) => request.member === member);
    if (own) this.remove(own);
    this.announce(requests);
  }

  private receive(member: Member, bytes: Uint8Array): void {
    const before = this.requests;
    let reply: Reply;
    try {
      reply = this.answer(member, decodeMessage(bytes));
    } catch (error) {
      if (!(error instanceof BfcpError)) throw error;
      const code = octets(AttributeType.errorCode, [error.code, ...error.details]);
      reply = [Primitive.error, [code, withText(AttributeType.errorInfo, error.message)]];
    }
    // §8.2: a response has the ids of its request, even wrong ones.
    member.link?.send(encodeMessage({ ...decodeHeader(bytes), primitive: reply[0], attributes: reply[1] }));
    this.announce(before);
  }

  private answer(member: Member, { primitive, conferenceId, userId, attributes }: Message): Reply {
    if (conferenceId !== this.conferenceId)
      throw new BfcpError(ErrorCode.noSuchConference, 'there is no such conference');
    if (this.existing(userId) !== member)
      throw new BfcpError(ErrorCode.unauthorized, 'this connection is that of another user');
    const [beneficiary = member] = allOf(attributes, AttributeType.beneficiaryId).map((id) =>
      this.existing(idOf(id)),
    );
    const floors = allOf(attributes, AttributeType.floorId).map(idOf);
    this.checkFloors(floors);
    switch (primitive) {
      case Primitive.hello: {
        const types = Object.values(AttributeType).map((type) => type << 1);
        const primitives = octets(AttributeType.supportedPrimitives, Object.values(Primitive));
        return [Primitive.helloAck, [primitives, octets(AttributeType.supportedAttributes, types)]];
      }
      case Primitive.floorRequest:
        if (floors.length === 0) throw new BfcpError(ErrorCode.unparsable, 'FLOOR-ID is missing');
        if (beneficiary !== member)
          throw new BfcpError(ErrorCode.unauthorized, 'nobody may ask for another user');
        return [Primitive.floorRequestStatus, [this.describe(this.enqueue(member))]];
      case Primitive.floorRelease: {
        const request = this.named(attributes, AttributeType.floorRequestId);
        if (request.member !== member)
          throw new BfcpError(ErrorCode.unauthorized, 'the request is that of another user');
        const status = this.remove(request) ? RequestStatus.released : RequestStatus.cancelled;
        return [Primitive.floorRequestStatus, [this.describe(request, status)]];
      }
      case Primitive.floorRequestQuery:
        return [
          Primitive.floorRequestStatus,
          [this.describe(this.named(attributes, AttributeType.floorRequestId))],
        ];
      case Primitive.userQuery: {
        const own = this.requests.filter((request) => request.member === beneficiary);
        return [
          Primitive.userStatus,
          [beneficiaryAttribute(beneficiary), ...own.map((each) => this.describe(each))],
        ];
      }
      case Primitive.floorQuery:
        member.watching = floors.length > 0;
        return [Primitive.floorStatus, member.watching ? this.describeFloor() : []];
      case Primitive.chairAction:
        this.chairAction(member, attributes);
        return [Primitive.chairActionAck, []];
      case Primitive.goodbye:
        member.watching = false;
        for (const request of this.requests) if (request.member === member) this.remove(request);
        return [Primitive.goodbyeAck, []];
      default:
        throw new BfcpError(ErrorCode.unknownPrimitive, `a server does not take primitive ${primitive}`);
    }
  }

  private enqueue(member: Member): Request {
    if (this.requests.some((request) => request.member === member)) {
      throw new BfcpError(ErrorCode.tooManyRequests, 'one request at a time is allowed');
    }
    this.lastRequestId = nextId(this.lastRequestId, (id) => this.requestOf(id));
    const request = { requestId: this.lastRequestId, member };
    this.requests = [...this.requests, request];
    return request;
  }

  /** Returns whether it held the floor. */
  private remove(request: Request): boolean {
    const held = this.requests[0] === request;
    this.requests = this.requests.filter((each) => each !== request);
    return held;
  }

  private chairAction(member: Member, attributes: Attribute[]): void {
    if (member.userId !== this.chair)
      throw new BfcpError(ErrorCode.unauthorized, 'only the chair may do that');
    const request = this.named(attributes, AttributeType.floorRequestInformation);
    const [action] = readRequests(attributes);
    if (!action) throw new BfcpError(ErrorCode.unparsable, 'the floor or the status is missing');
    this.checkFloors([action.floorId]);
    if (action.status !== RequestStatus.revoked && action.status !== RequestStatus.denied) {
      throw new BfcpError(ErrorCode.unauthorized, 'the chair may only revoke or deny');
    }
    const status = this.remove(request) ? RequestStatus.revoked : RequestStatus.denied;
    this.notify(request.member, Primitive.floorRequestStatus, [this.describe(request, status)]);
  }

  /** §13.1.2 and §13.5.2. */
  private announce(before: readonly Request[]): void {
    if (before === this.requests) return;
    this.requests.forEach((request, place) => {
      if (before[place] === request || !before.includes(request)) return;
      this.notify(request.member, Primitive.floorRequestStatus, [this.describe(request)]);
    });
    const status = this.describeFloor();
    for (const member of this.members.values())
      if (member.watching) this.notify(member, Primitive.floorStatus, status);
    if (before[0] !== this.requests[0]) this.emit('holder', this.holder);
  }

  private notify({ link, userId }: Member, primitive: number, attributes: Attribute[]): void {
    link?.send(
      encodeMessage({ primitive, conferenceId: this.conferenceId, transactionId: 0, userId, attributes }),
    );
  }

  private describe(request: Request, ending?: number): Attribute {
    const position = Math.max(this.requests.indexOf(request), 0);
    const status = ending ?? (position === 0 ? RequestStatus.granted : RequestStatus.accepted);
    return requestAttribute({
      requestId: request.requestId,
      floorId: this.floorId,
      status,
      position,
      beneficiary: request.member,
    });
  }

  private describeFloor(): Attribute[] {
    return [withId(AttributeType.floorId, this.floorId), ...this.requests.map((each) => this.describe(each))];
  }

  private checkFloors(ids: readonly number[]): void {
    if (ids.some((id) => id !== this.floorId))
      throw new BfcpError(ErrorCode.invalidFloorId, 'there is no such floor');
  }

  private named(attributes: readonly Attribute[], type: number): Request {
    const [id] = allOf(attributes, type).map(idOf);
    if (id === undefined) throw new BfcpError(ErrorCode.unparsable, 'the floor request id is missing');
    const request = this.requestOf(id);
    if (!request) throw new BfcpError(ErrorCode.noSuchRequest, 'there is no such request');
    return request;
  }

  private existing(userId: number): Member {
    const member = this.memberOf(userId);
    if (!member) throw new BfcpError(ErrorCode.noSuchUser, 'there is no such user');
    return member;
  }

  private memberOf(id: number): Member | undefined {
    return [...this.members.values()].find(({ userId }) => userId === id);
  }

  private requestOf(id: number): Request | undefined {
    return this.requests.find(({ requestId }) => requestId === id);
  }
}

/** Ids have 16 bits, so in a long conference they come round again. */
function nextId(last: number, userOf: (id: number) => object | undefined): number {
  for (let step = 0; step < MAX_ID; step++) {
    const id = ((last + step) % MAX_ID) + 1;
    if (!userOf(id)) return id;
  }
  throw new RangeError('every BFCP id is in use');
}
