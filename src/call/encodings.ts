import type { Capture, CaptureEncoding, ClueInfo } from '../clue/model';
import { receives, sends } from '../sdp/direction';
import { MEDIA_KINDS } from '../sdp/types';
import type { Feed, Precedence } from './media-peer';
import type { Encoding, Line } from './plan';
import type { RemoteStream } from './state';

/** The encodings of an advertisement. A group has the media type of the captures that use it. */
export function encodingsOf(info: ClueInfo | null): Encoding[] {
  return (info?.encodingGroups ?? []).flatMap(({ id, encodingIds }) => {
    const mediaType = info?.captures.find((capture) => capture.encodingGroupId === id)?.mediaType;
    const kind = MEDIA_KINDS.find((each) => each === mediaType);
    return kind ? encodingIds.map((label) => ({ label, kind })) : [];
  });
}

export interface Output {
  feed: Feed;
  maxBitrate?: number;
  precedence?: Precedence;
}

/** Shares of an encoding group's bandwidth. */
const WEIGHTS: Record<Precedence, number> = { sound: 1, presentation: 4, speaker: 2, other: 1 };

function precedenceOf(capture: Capture | undefined): Precedence {
  if (capture?.mediaType === 'audio') return 'sound';
  if (capture?.presentation !== undefined) return 'presentation';
  return capture?.mcc?.policy === 'SoundLevel:0' ? 'speaker' : 'other';
}

/** What a line may send now: nothing unless SDP, and on an encoding also `configure`, allow it (RFC 8848 §5.2). */
export function outputOf(
  line: Line,
  offered: ClueInfo | null,
  sending: readonly CaptureEncoding[],
): Output | null {
  const { role, kind, direction, maxBitrate } = line;
  if (!sends(direction) || maxBitrate === 0) return null;
  if (role.type === 'basic') return { feed: { type: 'basic', kind }, maxBitrate };
  const configured = role.type === 'ours' && sending.find(({ encodingId }) => encodingId === role.label);
  if (!configured) return null;

  const group = offered?.encodingGroups.find(({ encodingIds }) =>
    encodingIds.includes(configured.encodingId),
  );
  const rank = ({ captureId }: CaptureEncoding) =>
    precedenceOf(offered?.captures.find(({ id }) => id === captureId));
  const precedence = rank(configured);
  const shares = sending
    .filter(({ encodingId }) => group?.encodingIds.includes(encodingId))
    .reduce((sum, each) => sum + WEIGHTS[rank(each)], 0);
  const limit = Math.min(
    maxBitrate ?? Infinity,
    group?.maxGroupBandwidth ? (group.maxGroupBandwidth * WEIGHTS[precedence]) / shares : Infinity,
  );
  return {
    feed: { type: 'capture', kind, captureId: configured.captureId, content: configured.configuredContent },
    maxBitrate: Number.isFinite(limit) ? Math.floor(limit) : undefined,
    precedence,
  };
}

/** The labels of the other side's encodings that it is ready to send. They outlast a hold. */
export function remoteEncodings(lines: readonly Line[]): string[] {
  return lines.flatMap(({ role, remote }) => (role.type === 'theirs' && remote.sends && role.label) || []);
}

export function remoteStreams(lines: readonly Line[], receiving: readonly CaptureEncoding[]): RemoteStream[] {
  return lines.flatMap(({ mid, kind, role, direction }): RemoteStream[] => {
    if (!receives(direction)) return [];
    if (role.type === 'basic') return [{ mid, kind }];
    const configured =
      role.type === 'theirs' && receiving.find(({ encodingId }) => encodingId === role.label);
    return configured
      ? [{ mid, kind, capture: { id: configured.captureId, label: configured.encodingId } }]
      : [];
  });
}
