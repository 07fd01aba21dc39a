/** Keeps descriptions small: SIP servers cap messages, and a call between two rooms has a dozen m-lines. */
import {
  extensionsFor,
  groupOf,
  INHERITED,
  isData,
  isLive,
  isMedia,
  type SdpDocument,
  type Section,
} from './document';

type Codec = Section['rtp'][number];
type Candidate = NonNullable<Section['candidates']>[number];

/** For ordinary phones and video devices, beside the Opus and VP8 that every browser has. */
const CODECS = ['opus', 'g722', 'pcmu', 'pcma', 'vp8', 'h264'];
const STATIC_CODECS: Record<string, string> = { 0: 'PCMU', 8: 'PCMA', 9: 'G722' };
const EXTENSIONS =
  /:sdes:(mid|rtp-stream-id|repaired-rtp-stream-id)$|ssrc-audio-level$|transport-wide-cc|abs-send-time$|color-space$/;
const CANDIDATES_PER_TYPE: Record<string, number> = { host: 5, srflx: 2, relay: 2 };

const nameOf = (codec: Codec): string => String(codec.codec).toLowerCase();

/** The section's codecs in order of preference. Static payload types need no `a=rtpmap`. */
function codecsOf(section: Section): Codec[] {
  return String(section.payloads ?? '')
    .split(' ')
    .flatMap((format) => {
      const codec = STATIC_CODECS[format];
      const mapped = section.rtp.find(({ payload }) => String(payload) === format);
      return mapped ?? (codec ? { payload: Number(format), codec, rate: 8000 } : []);
    });
}

export function preferredCodec(section: Section): string | undefined {
  return codecsOf(section)
    .map(nameOf)
    .find((name) => CODECS.includes(name));
}

/** Leaves one payload type for each codec, or for `only` alone, and the RTX and DTMF that go with them. */
export function trimCodecs(section: Section, only?: string): void {
  const config = (codec: Codec): string =>
    String(section.fmtp.find(({ payload }) => payload === codec.payload)?.config ?? '');
  const all = codecsOf(section);
  const best = (name: string): Codec | undefined => {
    const variants = all.filter((codec) => nameOf(codec) === name);
    const constrainedBaseline = (codec: Codec): boolean =>
      /profile-level-id=42e0/i.test(config(codec)) && config(codec).includes('packetization-mode=1');
    return variants.find(constrainedBaseline) ?? variants[0];
  };
  const chosen = (only && best(only) ? [only] : CODECS).flatMap((name) => best(name) ?? []);
  if (chosen.length === 0) return;
  const accompanies = (codec: Codec): boolean =>
    nameOf(codec) === 'rtx'
      ? chosen.some(({ payload }) => new RegExp(`\\bapt=${payload}\\b`).test(config(codec)))
      : nameOf(codec) === 'telephone-event' && chosen.some(({ rate }) => rate === codec.rate);

  section.rtp = all.filter((codec) => chosen.includes(codec) || accompanies(codec));
  const kept = ({ payload }: { payload: number | string }): boolean =>
    payload === '*' || section.rtp.some((codec) => codec.payload === payload);
  section.payloads = section.rtp.map(({ payload }) => payload).join(' ');
  section.fmtp = section.fmtp.filter(kept);
  section.rtcpFb = section.rtcpFb?.filter(kept);
}

export function trimExtensions(section: Section): void {
  section.ext = extensionsFor(section.type, section.ext).filter(({ uri }) => EXTENSIONS.test(uri));
}

function trimCandidates(candidates: readonly Candidate[]): Candidate[] {
  const counts = new Map<string, number>();
  return (
    candidates
      // An active TCP candidate names no port, and the other side learns it from the first check anyway.
      .filter(({ tcptype, component }) => tcptype !== 'active' && component === 1)
      .toSorted((a, b) => b.priority - a.priority)
      .filter(({ type }) => {
        counts.set(type, (counts.get(type) ?? 0) + 1);
        return (counts.get(type) ?? 0) <= (CANDIDATES_PER_TYPE[type] ?? 2);
      })
      .map((candidate) => ({
        ...candidate,
        generation: undefined,
        'network-id': undefined,
        'network-cost': undefined,
      }))
  );
}

/** Drops lines that say again what another line says. `bundled` is true once BUNDLE has been agreed. */
export function trimRepeats(document: SdpDocument, bundled: boolean): void {
  const live = document.media.filter((section) => isLive(section) && (isMedia(section) || isData(section)));
  const bundle = bundled ? groupOf(document, 'BUNDLE') : [];
  const members = bundle.flatMap((mid) => live.find((section) => section.mid === mid) ?? []);
  const shared = members.find(({ candidates }) => candidates?.length)?.candidates;
  for (const section of live) {
    if (members.includes(section)) section.candidates = section === members[0] ? shared : undefined;
    section.candidates = trimCandidates(section.candidates ?? []);
    delete section.rtcp;
    section.invalid = section.invalid?.filter(({ value }) => !String(value).startsWith('rtcp-xr'));
    if (isMedia(section)) section.ssrcs = section.ssrcs?.filter(({ attribute }) => attribute === 'cname');
    // Candidates never trickle over SIP.
    delete section.iceOptions;
  }
  for (const name of INHERITED) {
    const first = live[0]?.[name];
    const same = (section: Section): boolean => JSON.stringify(section[name]) === JSON.stringify(first);
    if (name !== 'connection' && !live.every(same)) continue;
    Object.assign(document, { [name]: first });
    for (const section of document.media)
      if (same(section) || (first && !isLive(section))) delete section[name];
  }
}

/** States the header extensions once, at session level (RFC 8285 §5), if no id has two meanings. */
export function shareExtensions(document: SdpDocument): void {
  const sections = document.media.filter(isLive).filter(isMedia);
  const shared = [
    ...new Map(sections.flatMap(({ ext = [] }) => ext).map((each) => [each.value, each])).values(),
  ];
  const key = (list: readonly { value: number; uri: string }[] = []): string =>
    list
      .map(({ value, uri }) => `${value} ${uri}`)
      .sort()
      .join();
  if (!sections.every(({ type, ext }) => key(ext) === key(extensionsFor(type, shared)))) return;
  document.ext = shared;
  for (const section of sections) delete section.ext;
}
