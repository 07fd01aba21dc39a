import type { Line } from './plan';

/**
 * Whether the other side holds the call: it has stopped receiving on every line that it did receive on
 * (RFC 3264 §8.4). Its own encodings are `sendonly` all along and say nothing, and nor does a consumer that
 * has yet to take up any of ours.
 */
export function isHeldByRemote(before: readonly Line[], after: readonly Line[], wasHeld: boolean): boolean {
  const outgoing = (lines: readonly Line[]): Line[] =>
    lines.filter(({ role }) => role.type === 'basic' || role.type === 'ours');
  const received = (line: Line): boolean => line.remote.receives;
  const now = outgoing(after);
  const stopped = outgoing(before).some((line) => received(line) && now.some(({ mid }) => mid === line.mid));
  return now.length > 0 && !now.some(received) && (wasHeld || stopped);
}
