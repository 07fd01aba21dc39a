import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FakePeer } from '../call/testing/fake-peer';
import { parseDocument } from './document';
import { Translator } from './translator';
import { SdpError } from './types';

const NONE = { streamId: null, controlled: new Map() };

async function stackOffer(video: 'sendrecv' | 'sendonly' = 'sendrecv') {
  const add = [
    { kind: 'audio', direction: 'sendrecv' } as const,
    { kind: 'video', direction: video } as const,
  ];
  return (await new FakePeer().offer({ directions: new Map(), add, restartIce: false })).sdp;
}
const asAnswer = (offer: string) => offer.replaceAll('actpass', 'active');
const sectionsOf = (sdp: string) => sdp.split(/(?=^m=)/m);
const outline = (sdp: string) =>
  parseDocument(sdp).media.map(({ type, mid, port }) => `${type} ${mid} ${port}`);

describe('what goes on the wire', () => {
  test('has one payload type per known codec, with its RTX, and only the extensions in use', async () => {
    const codecs = [
      ...['98 VP9/90000', '99 rtx/90000', '97 rtx/90000', '102 H264/90000', '108 H264/90000'].map(
        (c) => `a=rtpmap:${c}`,
      ),
      'a=fmtp:99 apt=98',
      'a=fmtp:97 apt=96',
      'a=fmtp:102 packetization-mode=0;profile-level-id=42001f',
      'a=fmtp:108 packetization-mode=1;profile-level-id=42e01f',
      'a=rtcp-fb:98 nack',
      'a=extmap:1 urn:3gpp:video-orientation',
      'a=extmap:2 urn:ietf:params:rtp-hdrext:sdes:mid',
    ];
    const offer = (await stackOffer()).replace('SAVPF 96', 'SAVPF 96 97 98 99 102 108') + codecs.join('\r\n');
    const { sdp } = new Translator().offer(offer, NONE);
    expect(sdp).toContain('SAVPF 96 97 108\r\n');
    expect(sdp).not.toMatch(/:9[89] |:102 |orientation/);
    expect(sdp).toContain('sdes:mid');
    expect(sdp.match(/a=fingerprint/g)).toHaveLength(1);
  });

  test('has a bounded number of candidates', async () => {
    const many = Array.from(
      { length: 30 },
      (_, n) => `a=candidate:${n} 1 udp ${n} 127.0.0.${n} 9 typ host generation 0`,
    );
    const { sdp } = new Translator().offer((await stackOffer()) + many.join('\r\n'), NONE);
    expect(sectionsOf(sdp)[2]!.match(/a=candidate/g)).toHaveLength(5);
  });

  test('counts its version up only when it changes', async () => {
    const [translator, offer] = [new Translator(), await stackOffer()];
    const versions = [offer, offer, offer.replace('sendrecv', 'inactive')].map(
      (sdp) => parseDocument(translator.offer(sdp, NONE).sdp).origin.sessionVersion,
    );
    expect(versions).toEqual([1, 1, 2]);
  });

  test('fault 5: has no session-level direction beside those of the m-lines', async () => {
    const offer = (await stackOffer('sendonly')).replace('t=0 0', 't=0 0\r\na=sendrecv');
    expect(sectionsOf(new Translator().offer(offer, NONE).sdp)[0]).not.toContain('sendrecv');
  });
});

describe('what other devices answer', () => {
  test('fault 4: reordered m-lines are put back, and a dropped one counts as rejected', async () => {
    const offer = await stackOffer();
    const [head, audio, video] = sectionsOf(asAnswer(offer));
    const sent = new Translator().offer(offer, NONE);
    expect(outline(sent.read(head! + video + audio).sdp)).toEqual(['audio 0 9', 'video 1 9']);
    expect(outline(sent.read(head! + video).sdp)).toEqual(['audio 0 0', 'video 1 9']);
  });

  test('fault 4: a flipped DTLS role is put back', async () => {
    const [translator, offer] = [new Translator(), await stackOffer()];
    translator.offer(offer, NONE).read(asAnswer(offer)).commit();
    const again = translator.offer(offer, NONE).read(offer.replaceAll('actpass', 'passive'));
    expect(again.sdp.match(/a=setup:\w+/g)).toEqual(['a=setup:active', 'a=setup:active']);
  });

  test('a stream that pauses keeps its SSRC', async () => {
    const [translator, offer] = [new Translator(), await stackOffer()];
    translator
      .offer(offer, NONE)
      .read(`${asAnswer(offer)}a=ssrc:77 cname:x`)
      .commit();
    const paused = translator.offer(offer, NONE).read(asAnswer(offer).replaceAll('sendrecv', 'inactive'));
    expect(sectionsOf(paused.sdp).map((section) => section.includes('a=ssrc:77 cname:x'))).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('fault 6: sendrecv in answer to sendonly is taken as recvonly', async () => {
    const sent = new Translator().offer(await stackOffer('sendonly'), NONE);
    expect(sent.read(asAnswer(await stackOffer())).lines[1]!.direction).toBe('recvonly');
  });

  test.each([
    ['no mids', (sdp: string) => sdp.replace(/a=(mid|group).*\r\n/g, '')],
    [
      'mids of their own',
      (sdp: string) => sdp.replaceAll('a=mid:', 'a=mid:1').replace('BUNDLE 0 1', 'BUNDLE 10 11'),
    ],
  ])('fault 15: m-lines with %s are matched by place', async (_, change) => {
    const [translator, offer] = [new Translator(), await stackOffer()];
    const answer = translator.offer(offer, NONE).read(change(asAnswer(offer)));
    answer.commit();
    expect(outline(answer.sdp)).toEqual(['audio 0 9', 'video 1 9']);
    const theirs = translator.readOffer(change(offer));
    expect(outline(theirs.sdp)).toEqual(['audio 0 9', 'video 1 9']);
    const mids = change(offer).match(/a=mid:.*/g) ?? ['a=mid:0', 'a=mid:1'];
    expect(theirs.answer(asAnswer(offer), NONE).sdp.match(/a=mid:.*/g)).toEqual(mids);
  });
});

test('damaged descriptions are read or refused with a reason, and never crash the reader', async () => {
  const offer = await stackOffer();
  const rows = offer.split('\r\n');
  const edit = fc.tuple(
    fc.nat(rows.length - 1),
    fc.oneof(fc.constantFrom('', ...rows), fc.string()),
    fc.nat(12),
  );
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
      const damaged = [...rows];
      for (const [at, text, keep] of edits)
        damaged[at] = (keep % 2 ? damaged[at]!.slice(0, keep) : '') + text;
      const reads = [
        (sdp: string) => new Translator().readOffer(sdp),
        new Translator().offer(offer, NONE).read,
      ];
      for (const read of reads) {
        try {
          const mids = read(damaged.join('\r\n')).lines.map(({ mid }) => mid);
          expect(new Set(mids).size).toBe(mids.length);
        } catch (error) {
          expect(error).toBeInstanceOf(SdpError);
        }
      }
    }),
    { seed: 11, numRuns: 600 },
  );
});
