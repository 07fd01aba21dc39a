/** A WebRTC endpoint in Node that sends what it is told to, and records what it gets. */
import { classes, Message, methods } from 'werift';
import type { OfferRequest } from '../../../../src/call/media-peer';
import { isLive, parseDocument } from '../../../../src/sdp/document';
import type { Direction, MediaKind } from '../../../../src/sdp/types';
import type { MediaSlot } from '../description';
import type { ForwardingPeer } from '../engine';
import { readRtcp, type Report } from '../packets/rtcp';
import { type Extension, type RtpPacket, writeRtp } from '../packets/rtp';
import { Peer } from '../peer';
import { type Certificate, makeCertificate } from '../transport/dtls';
import { IceLite } from '../transport/ice';

/** As much of a full agent as a lite one needs: it nominates the first candidate, and keeps checking it. */
class DiallingIce extends IceLite {
  private timer?: NodeJS.Timeout;

  dial(ownSdp: string, theirSdp: string): void {
    const [own, theirs] = [ownSdp, theirSdp].map((sdp) => parseDocument(sdp).media.find(isLive)!);
    const { ip: address, port } = theirs!.candidates![0]!;
    const ufrag = String(theirs!.iceUfrag);
    const socket = this.sockets[0]!;
    const check = (): void => {
      const request = new Message(methods.BINDING, classes.REQUEST);
      request.setAttribute('USERNAME', `${ufrag}:${own!.iceUfrag}`).setAttribute('USE-CANDIDATE', null);
      request.setAttribute('PRIORITY', 1).setAttribute('ICE-CONTROLLING', 1n);
      socket.send(
        request.addMessageIntegrity(Buffer.from(theirs!.icePwd!)).addFingerprint().bytes,
        port,
        address,
      );
    };
    check();
    clearInterval(this.timer);
    // A lite agent never checks back, and a site that receives nothing must not take it for gone.
    this.timer = setInterval(() => (check(), this.emit('checked')), 2000);
    this.learn({ socket, address, port, ufrag, nominated: true });
  }

  override close(): Promise<void> {
    clearInterval(this.timer);
    return super.close();
  }
}

export interface Scripted {
  sequence: number;
  timestamp: number;
  payload: Buffer;
  marker?: boolean;
  /** In -dBov, as on the wire. */
  level?: number;
}

/** The payload of a VP8 packet that starts a frame, followed by `data`. */
export function vp8Payload(pictureId: number, key: boolean, data: Buffer | string = ''): Buffer {
  const head = Buffer.of(0x90, 0x80, 0x80 | ((pictureId >> 8) & 127), pictureId & 255, key ? 0 : 1);
  return Buffer.concat([head, Buffer.from(data)]);
}

const withoutLite = (sdp: string): string => sdp.replace('a=ice-lite\r\n', '');
let certificate: Promise<Certificate> | undefined;

export class ScriptedSite extends Peer {
  readonly packets: RtpPacket[] = [];
  readonly reports: Report[] = [];
  /** Load tests put a counter here in place of the record. */
  onPacket = (packet: RtpPacket): unknown => this.packets.push(packet);
  onReport = (report: Report): unknown => this.reports.push(report);
  private firstOffer?: string;
  private dialled = false;

  static async create(): Promise<ScriptedSite> {
    return new ScriptedSite(new DiallingIce({}), await (certificate ??= makeCertificate()));
  }

  private constructor(
    private readonly ice: DiallingIce,
    own: Certificate,
  ) {
    super({ ice, certificate: own, fault: () => {}, closed: () => {} });
    // It asks for nothing by itself: the script decides what is lost and what is asked for again.
    this.transport.removeAllListeners('rtp').on('rtp', (packet) => this.onPacket(packet));
    this.transport.on('rtcp', (data) => readRtcp(data).forEach((report) => this.onReport(report)));
  }

  override async offer(request: OfferRequest): Promise<{ sdp: string; added: string[] }> {
    const { sdp, added } = await super.offer(request);
    this.firstOffer ??= sdp;
    return { sdp: withoutLite(sdp), added };
  }

  override async applyAnswer(sdp: string): Promise<void> {
    await super.applyAnswer(withoutLite(sdp));
    if (!this.dialled) this.ice.dial(this.firstOffer!, sdp);
    this.dialled = true;
  }

  override async answer(sdp: string, directions: ReadonlyMap<string, Direction>): Promise<string> {
    return withoutLite(await super.answer(withoutLite(sdp), directions));
  }

  override async flows(): Promise<boolean> {
    return true;
  }

  /** Offers a line of each kind, with mids from 0, and waits for the link. */
  async join(focus: ForwardingPeer, kinds: readonly MediaKind[], edit = (sdp: string) => sdp): Promise<void> {
    const linked = [this, focus].map((peer) => new Promise((done) => peer.once('link', done)));
    const add = kinds.map((kind) => ({ kind, direction: 'sendrecv' as const }));
    const { sdp, added } = await this.offer({ directions: new Map(), add, restartIce: false });
    await this.applyAnswer(await focus.answer(edit(sdp), new Map()));
    added.forEach((mid, index) => focus.send(mid, { type: 'basic', kind: kinds[index]! }));
    await Promise.all(linked);
  }

  line(mid: string): MediaSlot {
    const slot = this.jsep.slots.find((each) => each.mid === mid);
    if (slot?.type !== 'media') throw new Error(`there is no m-line ${mid}`);
    return slot;
  }

  sendRtp(mid: string, { payload, level, marker = true, ...numbers }: Scripted): void {
    const { ssrc, format } = this.line(mid);
    const extensions: Extension[] = level === undefined ? [] : [[format.ids.level!, Buffer.of(level)]];
    const header = { ...numbers, marker, ssrc, csrc: undefined, payloadType: format.payloadType };
    this.transport.sendRtp(writeRtp(header, extensions, payload));
  }

  sendRtcp(data: Buffer): void {
    this.transport.sendRtcp(data);
  }

  /** A datagram as it is, without protection. */
  sendRaw(data: Buffer): void {
    this.ice.send(data);
  }

  protected override startChannels(remotePort: number): void {
    const begin = (): void => this.transport.channels.start(remotePort, true);
    if (this.transport.secured) begin();
    else this.once('link', begin);
  }
}
