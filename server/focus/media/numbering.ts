/** The sequence numbers, timestamps and picture ids of one outgoing stream, across all its sources. */
import { randomInt } from 'node:crypto';
import type { MediaKind } from '../../../src/sdp/types';
import { CLOCK_RATES } from './format';

export interface Numbers {
  index: number;
  timestamp: number;
  pictureId: number;
}

export const NO_SHIFT: Numbers = { index: 0, timestamp: 0, pictureId: 0 };
const MAX_AGE_MS = 2000;

export class Numbering {
  /** The highest that have left. */
  readonly last: Numbers = { index: randomInt(2 ** 15), timestamp: 0, pictureId: randomInt(2 ** 14) };
  /** When the timestamp was 0. Timestamps follow capture time, so that one mapping holds for all sources. */
  private epoch?: number;

  note(index: number, timestamp: number, pictureId: number): void {
    const { last } = this;
    last.index = Math.max(last.index, index);
    last.timestamp = Math.max(last.timestamp, timestamp);
    last.pictureId = Math.max(last.pictureId, pictureId);
  }

  /** The numbers for a new frame that was captured `age` ticks ago. */
  next(kind: MediaKind, now: number, age: number): Numbers {
    const { last } = this;
    const ticksPerMs = CLOCK_RATES[kind] / 1000;
    // A source whose reports are nonsense must not throw the line's clock off for those that follow.
    const captured = now - Math.min(Math.max(age / ticksPerMs, 0), MAX_AGE_MS);
    this.epoch ??= captured - randomInt(1000, 2 ** 20);
    const earliest = last.timestamp + (kind === 'audio' ? 20 : 1) * ticksPerMs;
    const onTime = Math.round((captured - this.epoch) * ticksPerMs);
    const timestamp = Math.max(onTime, earliest);
    if (earliest - onTime > MAX_AGE_MS * ticksPerMs) this.epoch = captured - timestamp / ticksPerMs;
    return { index: last.index + 1, timestamp, pictureId: last.pictureId + 1 };
  }
}
