import { describe, expect, test } from 'vitest';
import { RtpHeader, SrtcpSession, SrtpSession } from 'werift';
import { writePli } from '../packets/rtcp';
import { writeRtp } from '../packets/rtp';
import { AES_CM, AES_GCM, Srtp } from './srtp';

const payload = Buffer.from('a payload');
const packet = (sequence: number) =>
  writeRtp({ marker: false, payloadType: 96, sequence, timestamp: 1, ssrc: 77, csrc: 3 }, [], payload);

describe.each([AES_CM, AES_GCM] as const)('profile %i', (profile) => {
  const [key, salt] = [Buffer.alloc(16, 'key'), Buffer.alloc(profile === AES_GCM ? 12 : 14, 'salt')];
  const keys = { localMasterKey: key, localMasterSalt: salt, remoteMasterKey: key, remoteMasterSalt: salt };
  const make = () => new Srtp(profile, key, salt);

  test('agrees with werift, across a rollover', () => {
    const [ours, theirs] = [make(), new SrtpSession({ keys, profile })];
    for (const data of [65_534, 65_535, 0, 1].map(packet))
      expect(ours.protect(data)).toEqual(theirs.encrypt(payload, RtpHeader.deSerialize(Buffer.concat(data))));
    const control = new SrtcpSession({ keys, profile });
    expect(control.decrypt(ours.protectRtcp(writePli(5)))).toEqual(writePli(5));
    expect(make().unprotectRtcp(control.encrypt(writePli(5)))).toEqual(writePli(5));
  });

  test('takes late packets from before a rollover, and refuses any changed bit', () => {
    const [sender, receiver] = [make(), make()];
    const sealed = [65_000, 65_535, 0, 300].map((sequence) => sender.protect(packet(sequence)));
    for (const index of [0, 2, 3, 1, 2]) expect(receiver.unprotect(sealed[index]!)?.payload).toEqual(payload);
    for (let at = 0; at < sealed[0]!.length; at++) {
      const changed = Buffer.from(sealed[0]!);
      changed[at]! ^= 1;
      expect(receiver.unprotect(changed)).toBeUndefined();
    }
  });

  test('refuses replayed RTCP', () => {
    const [sealed, receiver] = [make().protectRtcp(writePli(5)), make()];
    expect([receiver.unprotectRtcp(sealed), receiver.unprotectRtcp(sealed)]).toEqual([
      writePli(5),
      undefined,
    ]);
  });
});
