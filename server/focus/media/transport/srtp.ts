/**
 * SRTP and SRTCP with AES-GCM (RFC 7714) or AES-CM and HMAC-SHA1 (RFC 3711), straight on Node's ciphers.
 * werift's own builds an object tree per packet, and miscounts rollovers when packets are sent again.
 */
import { createCipheriv, createDecipheriv, timingSafeEqual } from 'node:crypto';
import { headerLength, NOTHING, readRtp, type RtpPacket, type RtpParts } from '../packets/rtp';
import { SEQUENCES, unwrap } from '../packets/serial';
import { CounterMode, HmacSha1 } from './counter-mode';

export const AES_CM = 1;
export const AES_GCM = 7;
const MAX_SSRCS = 1024;
const ENCRYPTED = 2 ** 31;

/** The session keys for RTP, or for RTCP, in one direction. */
class Keys {
  readonly tagLength: number;
  private readonly key: Buffer;
  private readonly counterMode: CounterMode;
  private readonly hmac: HmacSha1;
  private readonly salt: Buffer;
  private readonly iv: Buffer;

  constructor(
    readonly gcm: boolean,
    masterKey: Buffer,
    masterSalt: Buffer,
    firstLabel: number,
  ) {
    // RFC 3711 §4.3.1.
    const derive = (label: number, length: number): Buffer => {
      const iv = Buffer.concat([masterSalt], 16);
      iv[7]! ^= firstLabel + label;
      return createCipheriv('aes-128-ctr', masterKey, iv).update(Buffer.alloc(length));
    };
    this.key = derive(0, 16);
    this.counterMode = new CounterMode(this.key);
    this.hmac = new HmacSha1(derive(1, 20));
    this.salt = derive(2, masterSalt.length);
    this.iv = Buffer.alloc(gcm ? 12 : 16);
    this.tagLength = gcm ? 16 : 10;
  }

  /** Returns `header`, the encrypted `body` and a tag that also covers `trailer`. */
  seal(ssrc: number, index: number, header: Buffer, body: Buffer, trailer: Buffer): Buffer {
    const iv = this.nonce(ssrc, index);
    if (!this.gcm) {
      const sealed = this.counterMode.apply(iv, body, header.length, this.tagLength);
      const end = sealed.length - this.tagLength;
      sealed.set(header);
      sealed.set(this.hmac.sign([sealed.subarray(0, end), trailer], this.tagLength), end);
      return sealed;
    }
    const cipher = createCipheriv('aes-128-gcm', this.key, iv).setAAD(header);
    if (trailer.length) cipher.setAAD(trailer);
    const secret = cipher.update(body);
    cipher.final();
    return Buffer.concat([header, secret, cipher.getAuthTag()]);
  }

  open(ssrc: number, index: number, header: Buffer, secret: Buffer, trailer: Buffer, tag: Buffer) {
    const iv = this.nonce(ssrc, index);
    if (!this.gcm) {
      if (!timingSafeEqual(tag, this.hmac.sign([header, secret, trailer], this.tagLength))) return undefined;
      return this.counterMode.apply(iv, secret);
    }
    const cipher = createDecipheriv('aes-128-gcm', this.key, iv).setAuthTag(tag).setAAD(header);
    if (trailer.length) cipher.setAAD(trailer);
    const body = cipher.update(secret);
    try {
      cipher.final();
      return body;
    } catch {
      return undefined;
    }
  }

  private nonce(ssrc: number, index: number): Buffer {
    const { iv, salt } = this;
    iv.fill(0).writeUInt32BE(ssrc, salt.length - 10);
    iv.writeUIntBE(index, salt.length - 6, 6);
    for (let at = 0; at < salt.length; at++) iv[at]! ^= salt[at]!;
    return iv;
  }
}

function word(value: number): Buffer {
  const data = Buffer.allocUnsafe(4);
  data.writeUInt32BE(value);
  return data;
}

/** One direction of a session: it either protects or unprotects. */
export class Srtp {
  private readonly rtp: Keys;
  private readonly rtcp: Keys;
  /** By SSRC, the highest packet index. */
  private readonly rtpIndexes = new Map<number, number>();
  private readonly rtcpIndexes = new Map<number, number>();
  private rtcpSent = 0;

  constructor(profile: number, masterKey: Buffer, masterSalt: Buffer) {
    this.rtp = new Keys(profile === AES_GCM, masterKey, masterSalt, 0);
    this.rtcp = new Keys(profile === AES_GCM, masterKey, masterSalt, 3);
  }

  protect([header, body]: RtpParts): Buffer {
    const ssrc = header.readUInt32BE(8);
    const index = this.indexOf(ssrc, header);
    advance(this.rtpIndexes, ssrc, index);
    return this.rtp.seal(ssrc, index, header, body, this.rollover(index));
  }

  /** Repeats are let through: each stream's history drops them. */
  unprotect(data: Buffer): RtpPacket | undefined {
    const start = headerLength(data);
    const end = data.length - this.rtp.tagLength;
    if (start === undefined || start > end) return undefined;
    const ssrc = data.readUInt32BE(8);
    const index = this.indexOf(ssrc, data);
    const [header, secret, tag] = [data.subarray(0, start), data.subarray(start, end), data.subarray(end)];
    const body = this.rtp.open(ssrc, index, header, secret, this.rollover(index), tag);
    if (!body) return undefined;
    advance(this.rtpIndexes, ssrc, index);
    return readRtp(header, body);
  }

  protectRtcp(data: Buffer): Buffer {
    const index = ++this.rtcpSent % ENCRYPTED;
    const [header, trailer] = [data.subarray(0, 8), word(ENCRYPTED + index)];
    const sealed = this.rtcp.seal(data.readUInt32BE(4), index, header, data.subarray(8), trailer);
    const at = this.rtcp.gcm ? sealed.length : data.length;
    return Buffer.concat([sealed.subarray(0, at), trailer, sealed.subarray(at)]);
  }

  /** A packet that is not the newest of its sender is a replay, or stale, and is dropped. */
  unprotectRtcp(data: Buffer): Buffer | undefined {
    const { gcm, tagLength } = this.rtcp;
    const end = data.length - tagLength - 4;
    if (end < 8) return undefined;
    const trailer = gcm ? data.subarray(-4) : data.subarray(end, end + 4);
    const tag = gcm ? data.subarray(end, -4) : data.subarray(end + 4);
    const [ssrc, index] = [data.readUInt32BE(4), trailer.readUInt32BE() - ENCRYPTED];
    if (index <= (this.rtcpIndexes.get(ssrc) ?? -1)) return undefined;
    const header = data.subarray(0, 8);
    const body = this.rtcp.open(ssrc, index, header, data.subarray(8, end), trailer, tag);
    if (!body) return undefined;
    advance(this.rtcpIndexes, ssrc, index);
    return Buffer.concat([header, body]);
  }

  /** RFC 3711 §3.3.1. */
  private indexOf(ssrc: number, data: Buffer): number {
    const sequence = data.readUInt16BE(2);
    return Math.max(sequence, unwrap(sequence, this.rtpIndexes.get(ssrc) ?? sequence, SEQUENCES));
  }

  private rollover(index: number): Buffer {
    return this.rtp.gcm ? NOTHING : word(Math.floor(index / SEQUENCES));
  }
}

function advance(indexes: Map<number, number>, ssrc: number, index: number): void {
  if (index > (indexes.get(ssrc) ?? -1)) indexes.set(ssrc, index);
  if (indexes.size > MAX_SSRCS) indexes.delete(indexes.keys().next().value!);
}
