/** Negotiated data channels (RFC 8831) on werift's SCTP. */
import { EventEmitter } from 'eventemitter3';
import { type RTCDtlsTransport, RTCSctpTransport } from 'werift';
import type { Channel, ChannelEvents } from '../../../../src/call/media-peer';

type Sctp = RTCSctpTransport['sctp'];

export const SCTP_PORT = 5000;
export const MAX_MESSAGE_SIZE = 256 * 1024;
const [STRING, BINARY, EMPTY_STRING] = [51, 53, 56];
const MAX_EARLY_MESSAGES = 8;
/** In chunks of 1,200 bytes. A site that lets this much pile up has stopped reading. */
const MAX_BACKLOG = 8192;
const HOLD_TIME = 1500;
const RENEWAL_TIME = 10_000;

/** werift exports its SCTP only inside this wrapper, whose own channel handling can throw asynchronously. */
function makeSctp(sendData: (data: Buffer) => Promise<void>): Sctp {
  const wrapper = new RTCSctpTransport(SCTP_PORT);
  const carrier = { sendData, onStateChange: { subscribe: () => ({}) } };
  wrapper.setDtlsTransport(carrier as unknown as RTCDtlsTransport);
  wrapper.sctp.onReceive.allUnsubscribe();
  return wrapper.sctp;
}

class DataChannel extends EventEmitter<ChannelEvents> implements Channel {
  isOpen = false;

  constructor(
    readonly send: (text: string) => void,
    readonly close: () => void,
  ) {
    super();
  }
}

export class Channels {
  private sctp?: Sctp;
  private readonly channels = new Map<number, DataChannel>();
  /** Messages that overtook the description which names their stream. */
  private early: { id: number; message: string | Uint8Array }[] = [];
  /** Messages that wait for the association which replaces this one. */
  private held?: { id: number; text: string }[];
  private holdTimer?: NodeJS.Timeout;
  private renewalTimer?: NodeJS.Timeout;
  private remotePort = SCTP_PORT;

  constructor(
    private readonly transmit: (data: Buffer) => Promise<void>,
    private readonly fault: (error: unknown) => void,
  ) {}

  get wanted(): boolean {
    return this.channels.size > 0;
  }

  open(id: number): Channel {
    this.channels.get(id)?.close();
    const channel: DataChannel = new DataChannel(
      (text) => channel.isOpen && this.send(id, text),
      () => this.channels.get(id) === channel && this.reset(id),
    );
    this.channels.set(id, channel);
    this.later(() => this.announce());
    return channel;
  }

  /** Browsers always begin the association, so the focus waits for them. */
  start(remotePort: number, begin = false): void {
    this.remotePort = remotePort;
    if (this.sctp) return this.sctp.setRemotePort(remotePort);
    const sctp = makeSctp((data) => this.transmit(data).catch(this.fault));
    this.sctp = sctp;
    sctp.isServer = !begin;
    sctp.stateChanged.connected.subscribe(() =>
      this.later(() => {
        this.release();
        this.announce();
      }),
    );
    // Chromium aborts the old association before it begins the one on its new transport.
    sctp.stateChanged.closed.subscribe(() => void (this.sctp === sctp && this.renew()));
    sctp.onReconfigStreams.subscribe((ids) => ids.forEach((id) => this.drop(id)));
    sctp.onReceive.subscribe((id, protocol, data) => {
      if (protocol === STRING) this.deliver(id, data.toString());
      else if (protocol === BINARY) this.deliver(id, data);
      else if (protocol === EMPTY_STRING) this.deliver(id, '');
    });
    sctp.start(remotePort).catch(this.fault);
  }

  /** The other side may be about to drop the association, and what is on its way would be lost. */
  hold(): void {
    this.held ??= [];
    clearTimeout(this.holdTimer);
    this.holdTimer = setTimeout(() => this.release(), HOLD_TIME);
  }

  /** Waits for a new association, on which the channels stay open. They close if none comes. */
  renew(): void {
    const { sctp } = this;
    if (!sctp) return;
    this.sctp = undefined;
    if (sctp.state !== 'closed') sctp.stop().catch(this.fault);
    this.held ??= [];
    this.start(this.remotePort);
    clearTimeout(this.renewalTimer);
    this.renewalTimer = setTimeout(() => this.sctp?.state === 'connected' || this.stop('open'), RENEWAL_TIME);
  }

  receive(data: Buffer): void {
    // werift announces a receive window, but does not hold the other side to it.
    if (this.sctp && this.sctp['advertisedRwnd'] < -MAX_MESSAGE_SIZE) return this.stop('all');
    this.sctp?.['handleData'](data).catch(this.fault);
  }

  /** Ends the association. Channels that never opened may wait for the next one. */
  stop(which: 'open' | 'all'): void {
    const { sctp } = this;
    this.sctp = undefined;
    this.early = [];
    this.held = undefined;
    clearTimeout(this.holdTimer);
    clearTimeout(this.renewalTimer);
    sctp?.stop().catch(this.fault);
    for (const [id, { isOpen }] of this.channels) if (isOpen || which === 'all') this.drop(id);
  }

  private send(id: number, text: string): void {
    if (!this.sctp) return;
    if (this.held) return void this.held.push({ id, text });
    if (this.sctp['outboundQueue'].length > MAX_BACKLOG) return this.stop('all');
    const data = text ? Buffer.from(text) : Buffer.of(0);
    this.sctp.send(id, text ? STRING : EMPTY_STRING, data).catch(this.fault);
  }

  private release(): void {
    const { held = [] } = this;
    if (this.sctp?.state !== 'connected') return;
    this.held = undefined;
    for (const { id, text } of held) if (this.channels.has(id)) this.send(id, text);
  }

  private deliver(id: number, message: string | Uint8Array): void {
    const channel = this.channels.get(id);
    if (channel?.isOpen) this.later(() => channel.emit('message', message));
    else if (this.early.length < MAX_EARLY_MESSAGES) this.early.push({ id, message });
  }

  private announce(): void {
    if (this.sctp?.state !== 'connected') return;
    for (const channel of this.channels.values()) {
      if (channel.isOpen) continue;
      channel.isOpen = true;
      channel.emit('open');
    }
    for (const { id, message } of this.early.splice(0)) this.deliver(id, message);
  }

  private reset(id: number): void {
    this.drop(id);
    if (this.sctp?.state !== 'connected') return;
    this.sctp.reconfigQueue.push(id);
    this.sctp.transmitReconfigRequest().catch(this.fault);
  }

  private drop(id: number): void {
    const channel = this.channels.get(id);
    if (!channel) return;
    this.channels.delete(id);
    channel.isOpen = false;
    this.later(() => channel.emit('close'));
  }

  /** Listeners run outside werift's stack, and in order. */
  private later(task: () => void): void {
    Promise.resolve().then(task).catch(this.fault);
  }
}
