import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { OfferRequest } from '../../../src/call/media-peer';
import { SdpError } from '../../../src/sdp/types';
import { writeLocal } from './description';
import { Jsep, type Proposal } from './jsep';

const text = (proposal: Proposal): string =>
  writeLocal({ ...proposal, fingerprint: 'AB:CD', candidates: [{ address: '127.0.0.1', port: 9 }] }).replace(
    'a=ice-lite\r\n',
    '',
  );

const request = (kinds: ('audio' | 'video')[], stop: string[] = [], restartIce = false): OfferRequest => ({
  directions: new Map(stop.map((mid) => [mid, 'stopped'])),
  add: kinds.map((kind) => ({ kind, direction: 'sendrecv' })),
  restartIce,
});

function exchange(from: Jsep, to: Jsep, asked: OfferRequest): Proposal {
  const answer = to.answer(text(from.offer(asked, true)), new Map());
  from.applyAnswer(text(answer));
  return answer;
}

const shape = ({ slots }: Jsep): string[] => slots.map(({ mid, type }) => `${mid} ${type}`);

test('two sides agree after any offers and rollbacks, and keep their DTLS roles', () => {
  const step = fc.record({
    mine: fc.boolean(),
    refused: fc.boolean(),
    stop: fc.nat(8),
    add: fc.subarray<'audio' | 'video'>(['audio', 'video']),
  });
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const [one, other] = [new Jsep(), new Jsep()];
      exchange(one, other, request(['audio', 'video']));
      for (const { mine, refused, stop, add } of steps) {
        const [from, to] = mine ? [one, other] : [other, one];
        if (refused) {
          from.offer(request(add, [String(stop)]), true);
          from.rollback();
        } else exchange(from, to, request(add, [String(stop)]));
        expect(shape(one)).toEqual(shape(other));
        expect([one.link?.role, other.link?.role]).toEqual(['passive', 'active']);
      }
    }),
    { seed: 1 },
  );
});

test('a new line takes the place of a stopped one', () => {
  const [one, other] = [new Jsep(), new Jsep()];
  for (const asked of [request(['audio', 'video']), request([], ['1']), request(['audio'])])
    exchange(one, other, asked);
  expect(shape(other)).toEqual(['0 media', '3 media', '2 data']);
});

test('only an ICE restart is answered with new credentials', () => {
  const [one, other] = [new Jsep(), new Jsep()];
  const [first, second, third] = [request(['audio']), request([]), request([], [], true)].map(
    (asked) => exchange(one, other, asked).credentials,
  );
  expect(second).toEqual(first);
  expect(third).not.toEqual(first);
});

test("new lines keep clear of the other side's numbers, and other codecs are rejected", () => {
  const offer = text(new Jsep().offer(request(['audio', 'video']), false))
    .replace('VP8', 'H264')
    .replace(/\b111\b/g, '96')
    .replace(/a=extmap:2 .*\r\n/, '')
    .replace('extmap:1 ', 'extmap:2 ');
  const focus = new Jsep();
  expect(text(focus.answer(offer, new Map()))).toContain('m=video 0 ');
  expect(focus.offer(request(['video']), false).slots[1]).toMatchObject({
    format: { payloadType: 97, rtx: 98, ids: { sendTime: 1 } },
  });
});

test('a damaged offer is answered, or refused with nothing changed', () => {
  const lines = text(new Jsep().offer(request(['audio', 'video']), true)).split('\r\n');
  fc.assert(
    fc.property(fc.nat(lines.length - 1), fc.nat(30), fc.string(), (line, keep, junk) => {
      const focus = new Jsep();
      try {
        focus.answer(lines.with(line, lines[line]!.slice(0, keep) + junk).join('\r\n'), new Map());
      } catch (error) {
        expect(error).toBeInstanceOf(SdpError);
        expect(focus.slots).toEqual([]);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
