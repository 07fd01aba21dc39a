import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { parseDocument } from '../sdp/document';
import { linesOf } from '../sdp/read';
import { bodyOf, pass, summary, withBody } from '../sip/testing/network';
import { twoSites } from './testing/sites';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const line = (kind: string, mid: string, ...attributes: string[]) =>
  [
    `m=${kind} 9 UDP/TLS/RTP/SAVPF 96`,
    `a=rtpmap:96 ${kind === 'video' ? 'VP8/90000' : 'opus/48000/2'}`,
    'a=rtcp-mux',
    `a=mid:${mid}`,
    ...attributes.map((attribute) => `a=${attribute}`),
    '',
  ].join('\r\n');

/** Bob's answer to a first offer that has been changed on its way. */
async function answerTo(change: (sdp: string) => string) {
  const { alice, bob } = await twoSites({}, { cameras: 2 });
  alice.line.outgoing = (text) => (summary(text) === 'INVITE' ? withBody(text, change) : text);
  alice.line.incoming = (text) => (summary(text) === '200 INVITE' ? null : text);
  alice.dial('bob');
  await pass();
  bob.call.answer();
  await pass();
  return { bob, answer: bodyOf(bob.line.lastSent('200 INVITE')) };
}

test('encodings and recvonly lines in the first offer are answered as RFC 8848 §4.5.2.2 says', async () => {
  const { bob, answer } = await answerTo(
    (sdp) =>
      sdp.replace('a=group:CLUE 2', 'a=group:CLUE 2 a b c d e') +
      line('video', 'a', 'sendonly', 'label:foo') +
      ['b', 'c', 'd'].map((mid) => line('video', mid, 'recvonly')).join('') +
      line('audio', 'e', 'recvonly'),
  );
  const controlled = linesOf(parseDocument(answer)).filter((each) => each.controlled);
  expect(controlled.map(({ mid, direction, label }) => [mid, direction, label])).toEqual([
    ['a', 'recvonly', undefined],
    ['b', 'sendonly', 'enc1'],
    ['c', 'sendonly', 'enc2'],
    ['d', 'sendonly', 'enc3'],
    ['e', 'sendonly', 'enca1'],
  ]);
  expect([...bob.peer.feeds.keys()]).toEqual(['0', '1']);
});

test('the spellings of the printed examples are read as CLUE', async () => {
  const { answer } = await answerTo((sdp) =>
    sdp
      .replace('a=group:CLUE', 'a=group CLUE')
      .replace('a=sctp-port:', 'a=sctp-port: ')
      .replace('a=max-message-size:', 'a= max-message-size: ')
      .replace('a=mid:2\r\n', 'a=mid:2\r\na=mid:2\r\n'),
  );
  expect(answer).toContain('a=group:CLUE 2\r\n');
  expect(answer).toContain('a=dcmap:2 subprotocol="CLUE"');
});

test('a channel that may lose or reorder messages is not used for CLUE', async () => {
  const { answer } = await answerTo((sdp) => sdp.replace('ordered=true', 'max-retr=2'));
  expect(answer).not.toMatch(/CLUE/);
});

test('an m-line that no browser knows is rejected in its place', async () => {
  const { answer } = await answerTo((sdp) =>
    sdp.replace('m=video', 'm=text 5000 RTP/AVP 98\r\na=mid:t\r\nm=video'),
  );
  expect(answer.match(/^m=\w+ \d+/gm)).toEqual(['m=audio 9', 'm=text 0', 'm=video 9', 'm=application 9']);
});

test('a channel over TCP is taken for CLUE too', async () => {
  const { bob, answer } = await answerTo((sdp) => sdp.replace('UDP/DTLS/SCTP', 'TCP/DTLS/SCTP'));
  expect(answer).toContain('a=dcmap:2');
  expect(bob.call.state.clue).not.toBe('off');
});
