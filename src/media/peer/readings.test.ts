import { expect, test } from 'vitest';
import { gradeOf, readingsBetween } from './readings';

const report = (counters: object) =>
  new Map([
    ['v', { id: 'v', type: 'inbound-rtp', kind: 'video', mid: '4', ...counters }],
  ]) as unknown as RTCStatsReport;
const before = report({ timestamp: 1000, bytesReceived: 500, packetsReceived: 10, framesDecoded: 5 });
const after = (more: object = {}) =>
  readingsBetween(
    before,
    report({ timestamp: 3000, bytesReceived: 250_500, packetsReceived: 210, framesDecoded: 65, ...more }),
  )[0]!;

test('rates are of the time between the two looks', () => {
  expect(after()).toMatchObject({ way: 'in', mid: '4', bitrate: 1e6, framesPerSecond: 30, loss: 0 });
  expect(readingsBetween(new Map() as unknown as RTCStatsReport, before)).toEqual([]);
});

test.each([
  [{}, false, 'good'],
  [{ nackCount: 10 }, false, 'fair'],
  [{ freezeCount: 1 }, false, 'fair'],
  [{ packetsLost: 40 }, true, 'poor'],
  [{ framesDecoded: 5 }, false, 'poor'],
  [{ framesDecoded: 5, freezeCount: 1 }, true, 'good'],
])('%j, of slides: %s, is %s', (counters, slides, grade) => {
  expect(gradeOf(after(counters), slides)).toBe(grade);
});
