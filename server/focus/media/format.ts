/** The numbers under which one m-line carries its codec and header extensions. */
import type { Section } from '../../../src/sdp/document';
import type { MediaKind } from '../../../src/sdp/types';

const EXTENSIONS = {
  mid: 'urn:ietf:params:rtp-hdrext:sdes:mid',
  rid: 'urn:ietf:params:rtp-hdrext:sdes:rtp-stream-id',
  repairedRid: 'urn:ietf:params:rtp-hdrext:sdes:repaired-rtp-stream-id',
  arrival: 'http://www.ietf.org/id/draft-holmer-rmcat-transport-wide-cc-extensions-01',
  level: 'urn:ietf:params:rtp-hdrext:ssrc-audio-level',
  sendTime: 'http://www.webrtc.org/experiments/rtp-hdrext/abs-send-time',
  colour: 'http://www.webrtc.org/experiments/rtp-hdrext/color-space',
};
type ExtensionName = keyof typeof EXTENSIONS;

export interface Format {
  kind: MediaKind;
  payloadType: number;
  /** For retransmissions and probes (RFC 4588). */
  rtx?: number;
  ids: Partial<Record<ExtensionName, number>>;
  feedback: readonly string[];
}

export const CLOCK_RATES = { audio: 48_000, video: 90_000 };
/** From its usual 300 kbit/s, Chromium shrinks the picture at once and takes many seconds to restore it. */
const START_BITRATE = 'x-google-start-bitrate=4000';
const CODECS = { audio: 'opus', video: 'VP8' };

/**
 * Chromium's own numbers, which stay clear of those that it gives other codecs. `sendTime` is never read. Both kinds
 * have it, as a browser's do, so that the extensions can stand once at session level.
 */
const DEFAULTS: Record<MediaKind, Format> = {
  audio: {
    kind: 'audio',
    payloadType: 111,
    ids: { level: 1, sendTime: 2, arrival: 3, mid: 4 },
    feedback: ['nack', 'transport-cc'],
  },
  video: {
    kind: 'video',
    payloadType: 96,
    rtx: 97,
    ids: { sendTime: 2, arrival: 3, mid: 4, colour: 8, rid: 10, repairedRid: 11 },
    feedback: ['nack', 'nack pli', 'ccm fir', 'goog-remb', 'transport-cc'],
  },
};

const namesOf = ({ ids }: Format): ExtensionName[] => Object.keys(ids) as ExtensionName[];

/** What a section has in common with the focus, unless that is no codec. */
export function readFormat(section: Section, kind: MediaKind): Format | undefined {
  const listed = String(section.payloads).split(' ');
  const named = (name: string): number[] =>
    section.rtp
      .filter(
        ({ codec, payload }) => String(codec).toLowerCase() === name && listed.includes(String(payload)),
      )
      .map(({ payload }) => payload)
      .filter((payload) => Number.isInteger(payload) && payload < 128 && (payload < 64 || payload > 95));
  const [payloadType] = named(CODECS[kind].toLowerCase());
  if (payloadType === undefined) return undefined;
  const repairs = new RegExp(`\\bapt=${payloadType}\\b`);
  const rtx = named('rtx').find((type) =>
    section.fmtp.some(({ payload, config }) => payload === type && repairs.test(config)),
  );
  const ids: Format['ids'] = {};
  for (const name of namesOf(DEFAULTS[kind])) {
    const id = section.ext?.find((each) => each.uri === EXTENSIONS[name] && !each['encrypt-uri'])?.value;
    if (id !== undefined && id >= 1 && id <= 14) ids[name] = id;
  }
  const offered = (section.rtcpFb ?? [])
    .filter(({ payload }) => ['*', String(payloadType)].includes(String(payload)))
    .map(({ type, subtype }) => (subtype ? `${type} ${subtype}` : type));
  const feedback = DEFAULTS[kind].feedback.filter((each) => offered.includes(each));
  return { kind, payloadType, rtx, ids, feedback };
}

/** The format for a new m-line. A number means one thing throughout a bundle (RFC 9143 §9.1, §12). */
export function formatBeside(others: readonly Format[], kind: MediaKind): Format {
  const same = others.find((other) => other.kind === kind);
  if (same) return same;
  const take = (used: Set<number | undefined>, preferred: number, first: number): number => {
    let number = preferred;
    for (let next = first; used.has(number); next++) number = next;
    used.add(number);
    return number;
  };
  const wish = DEFAULTS[kind];
  const types = new Set(others.flatMap(({ payloadType, rtx }) => [payloadType, rtx]));
  const usedIds = new Set(others.flatMap(({ ids }) => Object.values(ids)));
  const ids: Format['ids'] = {};
  for (const name of namesOf(wish))
    ids[name] = others.find((other) => other.ids[name])?.ids[name] ?? take(usedIds, wish.ids[name]!, 1);
  return {
    ...wish,
    ids,
    payloadType: take(types, wish.payloadType, 96),
    rtx: wish.rtx && take(types, wish.rtx, 96),
  };
}

export function formatLines(format: Format): string[] {
  const { kind, payloadType, rtx, ids, feedback } = format;
  const codec = `a=rtpmap:${payloadType} ${CODECS[kind]}/${CLOCK_RATES[kind]}`;
  return [
    ...(kind === 'audio'
      ? [`${codec}/2`, `a=fmtp:${payloadType} useinbandfec=1`]
      : [codec, `a=fmtp:${payloadType} ${START_BITRATE}`]),
    ...(rtx === undefined
      ? []
      : [`a=rtpmap:${rtx} rtx/${CLOCK_RATES[kind]}`, `a=fmtp:${rtx} apt=${payloadType}`]),
    ...feedback.map((each) => `a=rtcp-fb:${payloadType} ${each}`),
    ...namesOf(format).map((name) => `a=extmap:${ids[name]} ${EXTENSIONS[name]}`),
  ];
}
