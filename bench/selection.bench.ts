import { test } from '@playwright/test';
import { advertise } from '../server/focus/stage/advertise';
import { partOf } from '../server/focus/stage/part';
import { readMessage } from '../src/clue/read-message';
import { describeRoom } from '../src/clue/room';
import { writeDocument } from '../src/clue/write-message';
import { select } from '../src/layout/select';
import { report } from './report';

/** What a focus tells a site of that many triple rooms. */
function advertisementOf(rooms: number): string {
  const room = describeRoom({ name: 'Room', cameras: 3, microphone: true })!;
  const parts = Array.from({ length: rooms }, (_, index) =>
    partOf(room, { number: index + 1, name: `Room ${index}`, anonymous: false, secret: '' }, false),
  );
  return writeDocument({ kind: 'advertisement', version: '1.0', sequence: 1, info: advertise(parts, [])! });
}

function time(text: string): number {
  const started = performance.now();
  const message = readMessage(text);
  if (!('info' in message) || select(message.info, { screens: 3 }).encodings.length === 0)
    throw new Error('Nothing was selected');
  return performance.now() - started;
}

test('parsing and selecting', () => {
  const [usual, large] = [advertisementOf(3), advertisementOf(49)];
  const rounds = Array.from({ length: 60 }, () => [time(usual), time(large)] as const).slice(20);
  report({
    measure: `Parse and select, at ${(large.length / usual.length).toFixed(1)} times the usual ${usual.length} bytes`,
    unit: 'ms',
    samples: rounds.map(([, each]) => each),
    baseline: rounds.map(([each]) => each),
    target: '≤ 12 at ten times',
  });
});
