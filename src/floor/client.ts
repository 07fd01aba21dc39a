import { EventEmitter } from 'eventemitter3';
import {
  allOf,
  idOf,
  readRequests,
  requestAttribute,
  type RequestInformation,
  RequestStatus,
  withId,
} from './attributes';
import {
  type Attribute,
  AttributeType,
  decodeMessage,
  encodeMessage,
  type Message,
  Primitive,
} from './codec';

export interface FloorState {
  own: 'none' | 'requested' | 'queued' | 'granted';
  /** Participants by URI; one whose URI the server withholds is `user:` and its user id. */
  holder: string | null;
  queue: string[];
}

export interface FloorClientOptions {
  conferenceId: number;
  userId: number;
  floorId: number;
  send(bytes: Uint8Array<ArrayBuffer>): void;
}

interface FloorClientEvents {
  change: [state: FloorState];
  /** The chair took the floor from us. */
  revoked: [];
  /** Our request, or our action as chair, was refused. */
  denied: [];
}

type Request =
  | { type: 'none' | 'closed' }
  /** A request has no id to release it by until it is answered, hence `wanted`. */
  | { type: 'sent'; transactionId: number; wanted: boolean }
  | { type: 'ongoing'; requestId: number; own: FloorState['own'] };

const ONGOING = new Map<number, FloorState['own']>([
  [RequestStatus.pending, 'requested'],
  [RequestStatus.accepted, 'queued'],
  [RequestStatus.granted, 'granted'],
]);

/** A participant and chair of one floor (RFC 8855 §10 to §12), for the life of one connection. */
export class FloorClient extends EventEmitter<FloorClientEvents> {
  state: FloorState = { own: 'none', holder: null, queue: [] };
  private own: Request = { type: 'none' };
  private requests: RequestInformation[] = [];
  private transactionId = 0;
  private chairAction?: number;

  constructor(private readonly options: FloorClientOptions) {
    super();
  }

  start(): void {
    this.send(Primitive.hello, []);
    this.send(Primitive.floorQuery, [withId(AttributeType.floorId, this.options.floorId)]);
  }

  request(): void {
    if (this.own.type === 'sent') this.own.wanted = true;
    if (this.own.type === 'none') {
      const transactionId = this.nextTransaction();
      this.own = { type: 'sent', transactionId, wanted: true };
      this.send(Primitive.floorRequest, [withId(AttributeType.floorId, this.options.floorId)], transactionId);
    }
    this.publish();
  }

  /** Gives up the floor, or the place in the queue. */
  release(): void {
    const { own } = this;
    if (own.type === 'sent') own.wanted = false;
    if (own.type === 'ongoing') {
      this.own = { type: 'none' };
      this.send(Primitive.floorRelease, [withId(AttributeType.floorRequestId, own.requestId)]);
    }
    this.publish();
  }

  /** As chair, takes the floor from its holder. */
  revoke(): void {
    const { granted } = this;
    if (!granted) return;
    const action = requestAttribute({ ...granted, status: RequestStatus.revoked, beneficiary: undefined });
    this.chairAction = this.nextTransaction();
    this.send(Primitive.chairAction, [action], this.chairAction);
  }

  /** What cannot be read, or is meant for someone else, is discarded (§5.1). */
  receive(bytes: Uint8Array): void {
    let message: Message;
    try {
      message = decodeMessage(bytes);
    } catch {
      return;
    }
    const { conferenceId, userId, floorId } = this.options;
    if (this.own.type === 'closed' || message.conferenceId !== conferenceId || message.userId !== userId)
      return;
    const { primitive, transactionId, attributes } = message;
    const requests = readRequests(attributes);
    if (primitive === Primitive.error) this.refused(transactionId);
    if (primitive === Primitive.floorRequestStatus && requests[0]) this.advance(transactionId, requests[0]);
    if (
      primitive === Primitive.floorStatus &&
      allOf(attributes, AttributeType.floorId).map(idOf).includes(floorId)
    ) {
      this.requests = requests;
      this.publish();
    }
  }

  /** Sends nothing: the server releases what a closed connection held. */
  close(): void {
    this.removeAllListeners();
    this.own = { type: 'closed' };
    this.requests = [];
    this.publish();
  }

  private get granted(): RequestInformation | undefined {
    return this.requests.find(({ status }) => status === RequestStatus.granted);
  }

  private advance(transactionId: number, { requestId, status }: RequestInformation): void {
    const before = this.own;
    const answers = before.type === 'sent' && before.transactionId === transactionId;
    if (!answers && !(before.type === 'ongoing' && before.requestId === requestId)) return;
    const own = ONGOING.get(status);
    this.own = own ? { type: 'ongoing', requestId, own } : { type: 'none' };
    if (before.type === 'sent' && !before.wanted) return this.release();
    this.publish();
    if (status === RequestStatus.revoked) this.emit('revoked');
    if (status === RequestStatus.denied) this.emit('denied');
  }

  private refused(transactionId: number): void {
    const { own } = this;
    if (own.type === 'sent' && own.transactionId === transactionId) {
      this.own = { type: 'none' };
      this.publish();
      if (own.wanted) this.emit('denied');
    } else if (transactionId === this.chairAction) this.emit('denied');
  }

  private publish(): void {
    const { own, granted } = this;
    const nameOf = ({ beneficiary }: RequestInformation) =>
      beneficiary?.uri ?? `user:${beneficiary?.userId ?? 0}`;
    const asking = own.type === 'sent' && own.wanted ? 'requested' : 'none';
    const state: FloorState = {
      own: own.type === 'ongoing' ? own.own : asking,
      holder: granted ? nameOf(granted) : null,
      queue: this.requests
        .filter(({ status }) => status === RequestStatus.accepted)
        .sort((a, b) => (a.position || 0x100) - (b.position || 0x100))
        .map(nameOf),
    };
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.emit('change', state);
  }

  /** Never 0, which marks the server's own notifications (§8). */
  private nextTransaction(): number {
    return (this.transactionId = (this.transactionId % 0xffff) + 1);
  }

  private send(primitive: number, attributes: Attribute[], transactionId = this.nextTransaction()): void {
    if (this.own.type === 'closed') return;
    const { conferenceId, userId } = this.options;
    this.options.send(encodeMessage({ primitive, conferenceId, transactionId, userId, attributes }));
  }
}
