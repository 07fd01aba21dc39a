import { attributesOf, groupOf, isData, isLive, isMedia, type SdpDocument, type Section } from './document';
import { type ClueChannel, type MediaLine, SdpError } from './types';

/** RFC 8841 §6.1 */
const DEFAULT_MAX_MESSAGE_SIZE = 65536;
const MAX_STREAM_ID = 65534;

export function linesOf(document: SdpDocument): MediaLine[] {
  const group = groupOf(document, 'CLUE');
  return document.media
    .filter(isLive)
    .filter(isMedia)
    .map((section) => ({
      mid: section.mid,
      kind: section.type,
      direction: section.direction ?? 'sendrecv',
      controlled: group.includes(section.mid),
      label: section.label,
      maxBitrate: bitrateOf(section),
    }));
}

function bitrateOf({ bandwidth = [] }: Section): number | undefined {
  const limits = bandwidth.flatMap(({ type, limit }) => {
    if (typeof limit !== 'number') return [];
    return { AS: [limit * 1000], TIAS: [limit] }[type as string] ?? [];
  });
  return limits.length > 0 ? Math.min(...limits) : undefined;
}

export function channelOf(document: SdpDocument): ClueChannel | null {
  const group = groupOf(document, 'CLUE');
  const section = document.media.find((each) => isData(each) && isLive(each) && group.includes(each.mid));
  if (!section) return null;
  const map = attributesOf(section, 'dcmap').find((value) => /subprotocol\s*=\s*"?CLUE\b/i.test(value));
  const streamId = parseInt(map ?? '', 10);
  // RFC 8850 §3.2.3, §3.2.4: the channel must be reliable and ordered.
  const lossy = /max-retr|max-time|ordered\s*=\s*"?false/i.test(map?.replace(/label="[^"]*"/, '') ?? '');
  if (!(streamId >= 0 && streamId <= MAX_STREAM_ID) || lossy) return null;
  return { streamId, maxMessageSize: (section.maxMessageSize ?? DEFAULT_MAX_MESSAGE_SIZE) || Infinity };
}

/** Throws, naming what is missing, unless a browser could exchange media as described. */
export function checkUsable(document: SdpDocument): void {
  const bundle = groupOf(document, 'BUNDLE');
  const tag = document.media.find(({ mid }) => mid === bundle[0]);
  const lacking = new Set<string>();
  for (const section of document.media.filter(isLive).filter(isMedia)) {
    const transport = (bundle.includes(section.mid) && tag) || section;
    if (transport.iceUfrag === undefined || transport.icePwd === undefined) lacking.add('ICE');
    if (!transport.fingerprint) lacking.add('DTLS encryption');
    if (!section.rtcpMux && !transport.rtcpMux) lacking.add('rtcp-mux');
  }
  if (lacking.size > 0) {
    throw new SdpError(`the other side does not support ${new Intl.ListFormat('en-GB').format(lacking)}`);
  }
}
