/** One DTLS association on werift, and the SRTP keys that it yields (RFC 5764). */
import { createHash, X509Certificate } from 'node:crypto';
import { EventEmitter } from 'eventemitter3';
import {
  CipherContext,
  DtlsClient,
  DtlsServer,
  HashAlgorithm,
  NamedCurveAlgorithm,
  SignatureAlgorithm,
} from 'werift';
import { AES_CM, AES_GCM, Srtp } from './srtp';

export type DtlsRole = 'active' | 'passive';

export interface Fingerprint {
  /** As Node names it, such as `sha256`. */
  algorithm: string;
  hash: string;
}

export type Certificate = Awaited<ReturnType<typeof makeCertificate>>;

export async function makeCertificate() {
  const { certPem, keyPem, signatureHash } = await CipherContext.createSelfSignedCertificateWithKey(
    { signature: SignatureAlgorithm.ecdsa_3, hash: HashAlgorithm.sha256_4 },
    NamedCurveAlgorithm.secp256r1_23,
  );
  return { cert: certPem, key: keyPem, signatureHash, hash: new X509Certificate(certPem).fingerprint256 };
}

interface DtlsEvents {
  secured: [keys: { inbound: Srtp; outbound: Srtp }];
  data: [data: Buffer];
  failed: [error: unknown];
}

const [HANDSHAKE, APPLICATION_DATA, CLIENT_HELLO] = [22, 23, 1];
const MAX_DATAGRAM_BYTES = 1200;
/** werift keeps handshake fragments without limit. No handshake needs this many datagrams. */
const MAX_HANDSHAKE_DATAGRAMS = 300;
const LAST_FLIGHT = 7;

/** Whether a datagram holds the first message of a handshake, which has epoch 0. */
export const isClientHello = (data: Buffer): boolean =>
  data[0] === HANDSHAKE && data[4] === 0 && data[13] === CLIENT_HELLO;

export class Dtls extends EventEmitter<DtlsEvents> {
  private state: 'new' | 'shaking' | 'secured' | 'closed' = 'new';
  private handshakeDatagrams = 0;
  private flight = Buffer.alloc(0);
  private readonly socket: DtlsClient | DtlsServer;
  private readonly wire;

  constructor(
    { cert, key, signatureHash }: Certificate,
    role: DtlsRole,
    readonly remote: Fingerprint,
    private readonly transmit: (data: Buffer) => void,
  ) {
    super();
    this.wire = {
      type: 'udp',
      address: { address: '', family: '', port: 0 },
      closed: false,
      onData: (_data: Buffer): void => {},
      send: async (data: Buffer) => this.write(data),
      close: async () => {},
    };
    this.socket = new (role === 'active' ? DtlsClient : DtlsServer)({
      cert,
      key,
      signatureHash,
      transport: this.wire,
      srtpProfiles: [AES_CM, AES_GCM],
      extendedMasterSecret: true,
      certificateRequest: role === 'passive',
    });
    this.socket.onConnect.subscribe(() => this.secure());
    this.socket.onError.subscribe((error) => this.fail(error));
    this.socket.onData.subscribe((data) => void (this.state === 'secured' && this.emit('data', data)));
  }

  /** To be called once there is a path. */
  start(): void {
    if (this.state !== 'new') return;
    this.state = 'shaking';
    if (this.socket instanceof DtlsClient) this.socket.connect().catch((error: unknown) => this.fail(error));
  }

  receive(data: Buffer): void {
    if (this.state === 'closed') return;
    if (data[0] === HANDSHAKE) {
      if (++this.handshakeDatagrams > MAX_HANDSHAKE_DATAGRAMS) return;
      // werift would throw its keys away for a late copy of the first message.
      if (this.state === 'secured' && isClientHello(data)) return;
    }
    this.wire.onData(data);
  }

  async send(data: Buffer): Promise<void> {
    if (this.state === 'secured') await this.socket.send(data);
  }

  close(): void {
    this.state = 'closed';
    // This is what ends werift's retransmissions.
    this.socket.dtls.flight = LAST_FLIGHT;
  }

  /**
   * The records of a flight share a datagram, so that none overtakes another. OpenSSL drops a ChangeCipherSpec
   * that comes early, and then takes werift's repeats, which keep their sequence numbers, for replays.
   */
  private write(record: Buffer): void {
    if (this.state === 'closed') return;
    const alone = record[0] === APPLICATION_DATA;
    if (alone || this.flight.length + record.length > MAX_DATAGRAM_BYTES) this.flush();
    if (alone) return this.transmit(record);
    this.flight = Buffer.concat([this.flight, record]);
    queueMicrotask(() => this.flush());
  }

  private flush(): void {
    const { flight } = this;
    if (flight.length === 0 || this.state === 'closed') return;
    this.flight = Buffer.alloc(0);
    this.transmit(flight);
  }

  private secure(): void {
    if (this.state !== 'shaking') return;
    const { remoteCertificate, srtp } = this.socket;
    const hash =
      remoteCertificate && createHash(this.remote.algorithm).update(remoteCertificate).digest('hex');
    if (hash !== this.remote.hash)
      return this.fail(new Error('the certificate does not match its fingerprint'));
    const profile = srtp.srtpProfile;
    if (!profile) return this.fail(new Error('there is no SRTP profile in common'));
    const keys = this.socket.extractSessionKeys(16, profile === AES_GCM ? 12 : 14);
    this.state = 'secured';
    this.emit('secured', {
      inbound: new Srtp(profile, keys.remoteKey, keys.remoteSalt),
      outbound: new Srtp(profile, keys.localKey, keys.localSalt),
    });
  }

  private fail(error: unknown): void {
    if (this.state === 'closed' || this.state === 'secured') return;
    this.close();
    this.emit('failed', error);
  }
}
