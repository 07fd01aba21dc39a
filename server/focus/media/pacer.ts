/**
 * Spreads the video for a slow link over time. One slide can be a second's worth of such a link, and sent at once
 * it would overflow the queue that the sound has to pass too.
 */
import { type Downlink, OVERHEAD_BYTES } from './downlink';
import type { Sent } from './sent';

/** Puts a packet on the wire. Each m-line has its own, which also names its queue. */
export type Transmit = (sent: Sent, now: number) => void;

/** Room that goes unused is kept only from one tick to the next. */
const BURST_MS = 60;
const GOOD_TIME_MS = 2000;

const sizeOf = ({ piece }: Sent): number => piece.payload.length + OVERHEAD_BYTES;

export class Pacer {
  /** In the order of their turns. None is empty. */
  private readonly queues = new Map<Transmit, Sent[]>();
  private readonly room = { bytes: 0, at: 0 };

  constructor(private readonly downlink: Downlink) {}

  add(transmit: Transmit, sent: Sent, now: number): void {
    if (this.downlink.limit === Infinity) return transmit(sent, now);
    const queue = this.queues.get(transmit) ?? [];
    this.queues.set(transmit, queue);
    // The receiver can show nothing until it has a repair, and goes on asking while it waits.
    if (sent.resends === 0) queue.push(sent);
    else if (!queue.includes(sent)) queue.unshift(sent);
    this.drain(now);
  }

  /** For how long the packet that has waited longest has done so, repairs aside. */
  delay(transmit: Transmit, now: number): number {
    return now - (this.queues.get(transmit)?.find(({ resends }) => resends === 0)?.at ?? now);
  }

  /** The bit rate that would send what waits in good time. */
  need(transmit: Transmit): number {
    const bytes = (this.queues.get(transmit) ?? []).reduce((sum, sent) => sum + sizeOf(sent), 0);
    return (8000 * bytes) / GOOD_TIME_MS;
  }

  drop(transmit: Transmit): void {
    this.queues.delete(transmit);
  }

  /** The m-lines take turns, so that a face does not wait for a slide. */
  drain(now: number): void {
    const { queues, room } = this;
    if (queues.size === 0) return;
    const perMs = this.downlink.pace / 8000;
    room.bytes = Math.min(room.bytes + (now - room.at) * perMs, BURST_MS * perMs);
    room.at = now;
    for (const [transmit, queue] of queues) {
      if (room.bytes <= 0) return;
      const sent = queue.shift()!;
      queues.delete(transmit);
      if (queue.length > 0) queues.set(transmit, queue);
      room.bytes -= sizeOf(sent);
      transmit(sent, now);
    }
  }
}
