import type { Catalogue } from '../clue/catalogue';
import type { Capture, CaptureEncoding, EncodingGroup } from '../clue/model';

export interface Constraints {
  /** The encoding ids that can be used; by default all that are advertised. */
  encodings?: readonly string[];
  /** The media type of each encoding, from SDP, for groups that mix types (RFC 8845 §9.2). */
  encodingTypes?: ReadonlyMap<string, string>;
  /** Bits per second that this side can receive. */
  maxBandwidth?: number;
  /** What is configured now. A capture keeps its encoding where it can. */
  current?: readonly CaptureEncoding[];
}

/** More than a browser decodes at once. It also bounds the work that an advertisement can cause. */
export const MAX_CAPTURES = 32;

/** Bits per second. Senders adapt, so these are what a stream needs to be usable, and to be good. */
const VIDEO_RATE = { least: 100_000, wanted: 500_000 };
const OTHER_RATE = { least: 8_000, wanted: 32_000 };

const rateOf = ({ mediaType }: Capture) => (mediaType === 'video' ? VIDEO_RATE : OTHER_RATE);

/** An encoding for each capture, or null where they cannot all be received together. */
export function assignEncodings(
  catalogue: Catalogue,
  captures: readonly Capture[],
  constraints: Constraints,
): CaptureEncoding[] | null {
  if (captures.length > MAX_CAPTURES || !catalogue.allowsTogether(captures)) return null;
  if (!fitsBandwidth(catalogue, captures, constraints.maxBandwidth ?? Infinity)) return null;

  const { encodings, encodingTypes, current = [] } = constraints;
  const choices = (capture: Capture) =>
    (catalogue.groupOf(capture)?.encodingIds ?? []).filter(
      (id) =>
        (encodings?.includes(id) ?? true) &&
        (encodingTypes?.get(id) ?? capture.mediaType) === capture.mediaType,
    );
  const holders = new Map<string, Capture>();
  const waiting = captures.filter((capture) => {
    const held = current.find(({ captureId }) => captureId === capture.id)?.encodingId;
    if (held === undefined || holders.has(held) || !choices(capture).includes(held)) return true;
    holders.set(held, capture);
    return false;
  });

  // Groups may share encodings, so a capture with none free tries to move a holder to another.
  const seat = (capture: Capture, tried: Set<string>): boolean => {
    const ids = choices(capture);
    const id =
      ids.find((candidate) => !holders.has(candidate)) ??
      ids.find((candidate) => {
        const holder = holders.get(candidate);
        return holder && !tried.has(candidate) && seat(holder, tried.add(candidate));
      });
    if (id !== undefined) holders.set(id, capture);
    return id !== undefined;
  };
  if (!waiting.every((capture) => seat(capture, new Set()))) return null;
  return [...holders]
    .sort(([, a], [, b]) => captures.indexOf(a) - captures.indexOf(b))
    .map(([encodingId, capture]) => ({ captureId: capture.id, encodingId }));
}

function fitsBandwidth(catalogue: Catalogue, captures: readonly Capture[], budget: number): boolean {
  const groups = new Map<EncodingGroup | undefined, Capture[]>();
  for (const capture of captures) {
    const group = catalogue.groupOf(capture);
    groups.set(group, [...(groups.get(group) ?? []), capture]);
  }
  let total = 0;
  for (const [group, members] of groups) {
    const sum = (need: 'least' | 'wanted') =>
      members.reduce((rate, capture) => rate + rateOf(capture)[need], 0);
    // A limit of 0 on a group that is in use can only mean that the provider states none.
    const limit = group?.maxGroupBandwidth || Infinity;
    if (members.length > 1 && sum('least') > limit) return false;
    total += Math.min(sum('wanted'), limit);
  }
  return total <= budget;
}
