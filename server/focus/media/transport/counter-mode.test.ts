import { createCipheriv, createHmac } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CounterMode, HmacSha1 } from './counter-mode';

const bytes = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' }).map((each) => Buffer.from(each));

test('both agree with Node’s own, packet after packet', () => {
  fc.assert(
    fc.property(
      bytes(16),
      bytes(20),
      fc.array(fc.tuple(bytes(14), bytes(0, 5000)), { maxLength: 3 }),
      (key, authKey, packets) => {
        const [aes, hmac] = [new CounterMode(key), new HmacSha1(authKey)];
        for (const [salt, data] of packets) {
          const iv = Buffer.concat([salt], 16);
          expect(aes.apply(iv, data).equals(createCipheriv('aes-128-ctr', key, iv).update(data))).toBe(true);
          expect(hmac.sign([salt, data], 10)).toEqual(
            createHmac('sha1', authKey).update(salt).update(data).digest().subarray(0, 10),
          );
        }
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});
