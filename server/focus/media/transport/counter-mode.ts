/**
 * AES in counter mode and HMAC-SHA1, as SRTP's default suite uses them (RFC 3711 §4.1.1, §4.2.1). Making a cipher
 * and an HMAC object for each packet would cost more than the arithmetic, so both are built on calls that need none.
 */
import { createCipheriv, hash } from 'node:crypto';

const BLOCK = 16;
const SHA1_BLOCK = 64;
const SHA1_LENGTH = 20;
const MAX_DATAGRAM = 2 ** 16;

const counters = Buffer.alloc(2 * MAX_DATAGRAM);
const message = Buffer.alloc(SHA1_BLOCK + MAX_DATAGRAM);

export class CounterMode {
  private readonly aes;

  constructor(key: Buffer) {
    this.aes = createCipheriv('aes-128-ecb', key, null).setAutoPadding(false);
  }

  /**
   * Encrypts or decrypts. The last two bytes of `iv` are 0, and count the blocks. The result has room for `before` and
   * `after` more bytes, all of which the caller must overwrite, so that a packet takes a single allocation.
   */
  apply(iv: Buffer, data: Buffer, before = 0, after = 0): Buffer {
    const start = Math.ceil(before / BLOCK) * BLOCK;
    const end = start + data.length + after;
    for (let at = start, block = 0; at < start + data.length; at += BLOCK, block++) {
      counters.set(iv, at);
      counters[at + 14] = block >> 8;
      counters[at + 15] = block;
    }
    const stream = this.aes.update(counters.subarray(0, Math.ceil(end / BLOCK) * BLOCK));
    for (let at = 0; at < data.length; at++) stream[start + at]! ^= data[at]!;
    return stream.subarray(start - before, end);
  }
}

/** RFC 2104, for a key of at most 64 bytes. */
export class HmacSha1 {
  private readonly inner = Buffer.alloc(SHA1_BLOCK, 0x36);
  private readonly outer = Buffer.alloc(SHA1_BLOCK + SHA1_LENGTH, 0x5c);

  constructor(key: Buffer) {
    for (const pad of [this.inner, this.outer]) key.forEach((byte, at) => (pad[at]! ^= byte));
  }

  sign(parts: readonly Buffer[], length: number): Buffer {
    message.set(this.inner);
    let end = SHA1_BLOCK;
    for (const part of parts) {
      message.set(part, end);
      end += part.length;
    }
    // A digest as text needs no memory outside the heap.
    this.outer.write(hash('sha1', message.subarray(0, end), 'binary'), SHA1_BLOCK, 'binary');
    return Buffer.from(hash('sha1', this.outer, 'binary').slice(0, length), 'binary');
  }
}
