import { EventEmitter } from 'eventemitter3';
import { utf8Length } from '../xml/syntax';
import { ClueError, Code } from './codes';
import { Consumer } from './consumer';
import { Inbox } from './inbox';
import type { Body, Extension, Link, Message, Roles } from './messages';
import type { CaptureEncoding, ClueInfo } from './model';
import { Participant, VERSION, type Agreement } from './participant';
import { Provider } from './provider';
import { MAX_MESSAGE_BYTES, readMessage, unreadable, type Unreadable } from './read-message';
import { writeDocument } from './write-message';

/** Each has its own sequence numbers (RFC 8847 §5) and its own timer. */
type Stream = 'options' | 'provider' | 'consumer';

export interface ClueEndpointOptions extends Roles {
  /** Whether this side sends `options`: the DTLS client does (RFC 8848 §8). */
  initiator: boolean;
  send(text: string): void;
  /** The peer's `a=max-message-size`. As there, 0 means no limit. */
  maxSendBytes?: number;
  clueId?: string;
  extensions?: readonly Extension[];
  /** The first sequence number of each stream; 1 by default. */
  firstSequence?: Partial<Record<Stream, number>>;
}

export interface ClueEndpointEvents {
  advertisement: [info: ClueInfo];
  change: [];
  problem: [detail: string];
  message: [way: 'in' | 'out', text: string];
}

/** One end of a CLUE channel: the three state machines behind one interface. */
export class ClueEndpoint extends EventEmitter<ClueEndpointEvents> {
  private readonly participant: Participant;
  private readonly provider = new Provider(this.link('provider'));
  private readonly consumer = new Consumer(this.link('consumer'));
  private readonly inbox: Inbox;
  private readonly nextSequence: Record<Stream, number>;
  private readonly timers = new Map<Stream, ReturnType<typeof setTimeout>>();
  private readonly tasks: (() => void)[] = [];
  private life: 'new' | 'started' | 'closed' = 'new';
  private announced: unknown[];

  constructor(private readonly options: ClueEndpointOptions) {
    super();
    const { initiator, provider, consumer, extensions = [] } = options;
    this.participant = new Participant(this.link('options'), { initiator, provider, consumer, extensions });
    const machines = { participant: this.participant, provider: this.provider, consumer: this.consumer };
    this.inbox = new Inbox(machines, { provider, consumer }, (detail) => this.report(detail));
    this.nextSequence = { options: 1, provider: 1, consumer: 1, ...options.firstSequence };
    this.announced = this.snapshot();
  }

  get state(): 'idle' | 'options' | 'active' {
    return this.life === 'closed' ? 'idle' : this.participant.state;
  }

  get peer(): Roles | null {
    return this.participant.agreement?.peer ?? null;
  }

  /** The extensions that both sides support. */
  get extensions(): Readonly<Agreement['extensions']> {
    return this.participant.agreement?.extensions ?? [];
  }

  /** The peer's latest good advertisement. */
  get advertisement(): ClueInfo | null {
    return this.consumer.advertisement;
  }

  /** What our provider last accepted, less what it has since withdrawn. */
  get sending(): readonly CaptureEncoding[] {
    return this.provider.sending;
  }

  /** What the peer last confirmed, less what it has since withdrawn. */
  get receiving(): readonly CaptureEncoding[] {
    return this.consumer.receiving;
  }

  /** Call when the channel is open. */
  start(): void {
    if (this.life !== 'new') return;
    this.life = 'started';
    this.run(() => this.participant.start());
  }

  receive(data: string | Uint8Array): void {
    // A message proves that the channel is open, even where its `open` event is yet to come.
    this.start();
    this.run(() => {
      const message = this.read(data);
      if (this.life === 'closed') return;
      if ('error' in message) return this.inbox.refuse(message);
      const before = this.advertisement;
      this.inbox.deliver(message);
      const after = this.advertisement;
      if (after && after !== before) this.guard(() => this.emit('advertisement', after));
    });
  }

  /** Offers `info` in place of what was offered before; null withdraws everything. */
  advertise(info: ClueInfo | null): void {
    this.provider.want(info);
    this.run();
  }

  /** Asks for these capture encodings of the current advertisement, and no others. */
  configure(encodings: readonly CaptureEncoding[]): void {
    this.consumer.want(encodings);
    this.run();
  }

  /** Ends the protocol. `sending` and `receiving` stay, so that media goes on (RFC 8848 §4.5.4.4). */
  close(): void {
    this.life = 'closed';
    for (const timer of this.timers.values()) clearTimeout(timer);
    this.announce();
  }

  /** Runs one task at a time, so that listeners and a synchronous `send` never meet a half-made transition. */
  private run(task: () => void = () => {}): void {
    if (this.tasks.push(task) > 1) return;
    for (const next of this.tasks) {
      if (this.life === 'closed') break;
      this.guard(next);
      this.guard(() => this.flush());
      this.announce();
    }
    this.tasks.length = 0;
  }

  private flush(): void {
    if (this.state !== 'active') return;
    this.consumer.flush();
    if (this.options.provider && this.peer?.consumer) this.provider.flush();
  }

  private snapshot(): unknown[] {
    return [this.state, this.peer, this.advertisement, this.sending, this.receiving];
  }

  private announce(): void {
    const now = this.snapshot();
    if (now.every((value, index) => value === this.announced[index])) return;
    this.announced = now;
    this.guard(() => this.emit('change'));
  }

  private read(data: string | Uint8Array): Message | Unreadable {
    // One byte past the limit is enough to have the message refused for its size.
    const text = typeof data === 'string' ? data : decode(data.subarray(0, MAX_MESSAGE_BYTES + 1));
    this.guard(() => this.emit('message', 'in', text));
    if (typeof data === 'string' || data.length > MAX_MESSAGE_BYTES || isUtf8(data)) return readMessage(text);
    return unreadable(text, new ClueError(Code.badSyntax, 'the message is not UTF-8'));
  }

  private link(stream: Stream): Link {
    const stopTimer = () => clearTimeout(this.timers.get(stream));
    return {
      send: (body) => this.transmit(stream, body),
      problem: (detail) => this.report(detail),
      stopTimer,
      startTimer: (milliseconds, expired) => {
        stopTimer();
        if (this.life === 'closed') return;
        this.timers.set(
          stream,
          setTimeout(() => this.run(expired), milliseconds),
        );
      },
    };
  }

  private transmit(stream: Stream, body: Body): number | null {
    if (this.life === 'closed') return null;
    const { clueId, maxSendBytes } = this.options;
    const sequence = this.nextSequence[stream];
    const text = writeDocument({ version: VERSION, clueId, sequence, ...body });
    try {
      const size = utf8Length(text);
      if (maxSendBytes && size > maxSendBytes) {
        throw new Error(`it has ${size} bytes and the peer accepts ${maxSendBytes}`);
      }
      // The types cannot rule out a dangling reference or an id that is no XML name. Whoever freezes one vouches for it.
      const reread = body.kind === 'advertisement' && !Object.isFrozen(body.info) ? readMessage(text) : body;
      if ('error' in reread) throw reread.error;
      this.options.send(text);
    } catch (error) {
      this.report(`our ${body.kind} was not sent: ${messageOf(error)}`);
      return null;
    }
    this.nextSequence[stream]++;
    this.guard(() => this.emit('message', 'out', text));
    return sequence;
  }

  private guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.report(`internal error: ${messageOf(error)}`);
    }
  }

  private report(detail: string): void {
    try {
      this.emit('problem', detail);
    } catch {
      // A failing problem listener leaves nobody to tell, and must not break the transition in hand.
    }
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function decode(bytes: Uint8Array, fatal = false): string {
  return new TextDecoder('utf-8', { fatal, ignoreBOM: true }).decode(bytes);
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    decode(bytes, true);
    return true;
  } catch {
    return false;
  }
}
