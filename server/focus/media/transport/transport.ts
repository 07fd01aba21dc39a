/** One bundled transport: ICE, DTLS, SRTP and data channels, and whether the other side is still there. */
import { EventEmitter } from 'eventemitter3';
import type { LinkState } from '../../../../src/call/media-peer';
import { isRtcp } from '../packets/rtcp';
import type { RtpPacket, RtpParts } from '../packets/rtp';
import { clock } from '../packets/serial';
import { Channels } from './channels';
import { type Certificate, Dtls, type DtlsRole, type Fingerprint, isClientHello } from './dtls';
import type { IceLite } from './ice';
import type { Srtp } from './srtp';

export interface RemoteTransport {
  ufrag: string;
  fingerprint: Fingerprint;
}

interface TransportEvents {
  rtp: [packet: RtpPacket, now: number];
  rtcp: [data: Buffer, now: number];
  link: [state: LinkState];
  /** `secured` has changed. */
  keys: [];
  moved: [role: DtlsRole];
}

const INTERRUPTED_AFTER = 5000;
const FAILED_AFTER = 20_000;
const MOVE_WINDOW = 10_000;

export class Transport extends EventEmitter<TransportEvents> {
  readonly channels: Channels;
  private dtls?: Dtls;
  private keys?: { inbound: Srtp; outbound: Srtp };
  private link: LinkState = 'connecting';
  private heardAt = 0;
  private move?: { role: DtlsRole; until: number };

  constructor(
    readonly ice: IceLite,
    private readonly certificate: Certificate,
    private readonly fault: (error: unknown) => void,
  ) {
    super();
    this.channels = new Channels(async (data) => this.dtls?.send(data), fault);
    ice.on('fault', fault);
    ice.on('data', (data) => this.receive(data));
    ice.on('newcomer', () => this.followMove('active'));
    ice.on('checked', () => {
      // Checks alone do not keep alive a handshake that never ends.
      if (this.keys) this.heardAt = clock();
      this.dtls?.start();
    });
  }

  get secured(): boolean {
    return this.keys !== undefined;
  }

  /** A new fingerprint starts a new association (RFC 8842 §3.1). */
  connect({ ufrag, fingerprint }: RemoteTransport, role: DtlsRole): void {
    if (this.dtls?.remote.hash !== fingerprint.hash) {
      this.disconnect('open');
      this.associate(fingerprint, role);
    }
    this.ice.expect(ufrag);
  }

  /**
   * When another m-line becomes the tagged one, Chromium starts DTLS and SCTP anew from a new port, with
   * nothing in its description to say so. Other stacks stay where they are.
   */
  expectMove(role: DtlsRole): void {
    this.move = { role, until: clock() + MOVE_WINDOW };
    this.channels.hold();
  }

  sendRtp(packet: RtpParts): void {
    if (this.keys) this.ice.send(this.keys.outbound.protect(packet));
  }

  sendRtcp(data: Buffer): void {
    if (this.keys) this.ice.send(this.keys.outbound.protectRtcp(data));
  }

  tick(now: number): void {
    if (!this.dtls) return;
    const silence = now - this.heardAt;
    if (silence > FAILED_AFTER) this.report('failed');
    else if (this.keys) this.report(silence > INTERRUPTED_AFTER ? 'interrupted' : 'connected');
  }

  close(): Promise<void> {
    this.removeAllListeners();
    this.disconnect('all');
    return this.ice.close();
  }

  private followMove(role: DtlsRole): void {
    const { dtls, move } = this;
    if (!dtls || move?.role !== role || clock() > move.until) return;
    this.move = undefined;
    this.ice.follow();
    dtls.close();
    this.channels.renew();
    this.associate(dtls.remote, role);
    this.emit('moved', role);
  }

  private associate(fingerprint: Fingerprint, role: DtlsRole): void {
    this.keys = undefined;
    this.emit('keys');
    this.heardAt = clock();
    this.dtls = new Dtls(this.certificate, role, fingerprint, (data) => this.ice.send(data));
    this.dtls.on('data', (data) => this.channels.receive(data));
    this.dtls.on('secured', (keys) => {
      this.keys = keys;
      this.heardAt = clock();
      this.emit('keys');
      this.report('connected');
    });
    this.dtls.on('failed', (error) => {
      this.fault(error);
      this.report('failed');
    });
  }

  private disconnect(channels: 'open' | 'all'): void {
    this.channels.stop(channels);
    this.dtls?.close();
    this.dtls = this.keys = undefined;
  }

  private receive(data: Buffer): void {
    // RFC 7983 §7.
    if (data[0]! >= 20 && data[0]! < 64) {
      if (this.keys && isClientHello(data)) this.followMove('passive');
      this.dtls?.start();
      return this.dtls?.receive(data);
    }
    const now = clock();
    if (isRtcp(data)) {
      const plain = this.keys?.inbound.unprotectRtcp(data);
      if (plain) this.emit('rtcp', plain, (this.heardAt = now));
    } else {
      const packet = this.keys?.inbound.unprotect(data);
      if (packet) this.emit('rtp', packet, (this.heardAt = now));
    }
  }

  private report(link: LinkState): void {
    if (link === this.link) return;
    this.link = link;
    this.emit('link', link);
  }
}
