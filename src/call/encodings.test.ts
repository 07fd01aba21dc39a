import { expect, test } from 'vitest';
import { describeRoom } from '../clue/room';
import { outputOf } from './encodings';
import type { Line } from './plan';

const room = describeRoom({ name: 'Room', cameras: 3, microphone: true })!;
const speaker = room.captures.find(
  ({ mediaType, mcc }) => mediaType === 'video' && mcc?.maxCaptures?.count === 1,
)!.id;
const [group] = room.encodingGroups;
const offered = { ...room, encodingGroups: [{ ...group!, maxGroupBandwidth: 2_000_000 }] };

function limits(captureIds: string[], maxBitrate?: number) {
  const sending = captureIds.map((captureId, index) => ({
    captureId,
    encodingId: group!.encodingIds[index]!,
  }));
  return sending.map(({ encodingId: label }) => {
    const line = { kind: 'video', direction: 'sendonly', role: { type: 'ours', label }, maxBitrate } as Line;
    return outputOf(line, offered, sending)?.maxBitrate;
  });
}

test('the encodings of a group share its bandwidth, and the speaker gets more', () => {
  expect(limits(['VC0', 'VC1'])).toEqual([1_000_000, 1_000_000]);
  expect(limits(['VC0', speaker, 'VC2'])).toEqual([500_000, 1_000_000, 500_000]);
  expect(limits(['VC0', speaker, 'VC2'], 600_000)).toEqual([500_000, 600_000, 500_000]);
});
