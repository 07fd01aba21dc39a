/** The focus's m-lines, and their way to and from SDP. */
import { isIPv6 } from 'node:net';
import { sends } from '../../../src/sdp/direction';
import { groupOf, isData, isLive, isMedia, parseDocument, type Section } from '../../../src/sdp/document';
import { type Direction, SdpError } from '../../../src/sdp/types';
import { type Format, formatLines, readFormat } from './format';
import { CNAME } from './packets/rtcp';
import { MAX_MESSAGE_SIZE, SCTP_PORT } from './transport/channels';
import type { Candidate, Credentials } from './transport/ice';
import type { RemoteTransport } from './transport/transport';

export interface MediaSlot {
  type: 'media';
  mid: string;
  protocol: string;
  direction: Direction;
  format: Format;
  ssrc: number;
  /** What the other side has said, once it has. */
  remote?: { format: Format; ssrcs: number[]; rids: string[] };
}

export type Slot =
  | MediaSlot
  | { type: 'data'; mid: string; protocol: string; remotePort: number }
  | { type: 'stopped'; mid: string; protocol: string; media: string; formats: string };

export interface Remote {
  sections: Section[];
  /** The mids that the focus can serve on its one transport. The first one's transport is used. */
  usable: string[];
  bundled: boolean;
  transport?: RemoteTransport & { setup: string | undefined };
}

export interface Local {
  slots: readonly Slot[];
  /** The mids of the live slots, the tagged one first. */
  order: readonly string[];
  bundled: boolean;
  setup: string;
  credentials: Credentials;
  fingerprint: string;
  candidates: readonly Candidate[];
}

const DATA_FORMAT = 'webrtc-datachannel';
const MAX_LAYERS = 3;

/** The SSRC of the RTX stream that goes with one of ours. */
export const repairSsrcOf = (ssrc: number): number => (ssrc ^ 1) >>> 0;

/** `carrier` is the m-line whose transport is in use, which counts where there is no BUNDLE. */
export function readRemote(sdp: string, carrier: string | undefined): Remote {
  const document = parseDocument(sdp);
  const sections = document.media;
  if (new Set(sections.map(({ mid }) => mid)).size < sections.length)
    throw new SdpError('two m-lines share a mid');
  const data = sections.find((each) => isLive(each) && isData(each) && each.payloads === DATA_FORMAT);
  const known = sections.filter(
    (each) => each === data || (isLive(each) && isMedia(each) && readFormat(each, each.type)),
  );
  const bundle = [...new Set(groupOf(document, 'BUNDLE'))].flatMap(
    (mid) => known.find((each) => each.mid === mid) ?? [],
  );
  const bundled = bundle.length > 0;
  const alone =
    known.find(({ mid }) => mid === carrier) ?? known.find(({ type }) => type === 'audio') ?? known[0];
  const tag = bundle[0] ?? alone;
  if (!tag) return { sections, usable: [], bundled };
  if (document.icelite) throw new SdpError('the other side has only ICE-lite, as the focus has');
  if (tag.iceUfrag === undefined) throw new SdpError('the other side lacks ICE');
  const algorithm = /^sha-(1|224|256|384|512)$/i.exec(tag.fingerprint?.type ?? '')?.[1];
  if (!algorithm) throw new SdpError('the other side lacks a DTLS fingerprint');
  const hash = String(tag.fingerprint?.hash).replaceAll(':', '').toLowerCase();
  return {
    sections,
    usable: (bundled ? bundle : [tag]).map(({ mid }) => mid),
    bundled,
    transport: {
      ufrag: String(tag.iceUfrag),
      fingerprint: { algorithm: `sha${algorithm}`, hash },
      setup: tag.setup,
    },
  };
}

export function remoteMedia(section: Section): MediaSlot['remote'] {
  const format = isMedia(section) ? readFormat(section, section.type) : undefined;
  const ssrcs = (section.ssrcs ?? []).map(({ id }) => Number(id));
  return format && { format, ssrcs, rids: format.ids.rid ? sentRids(section) : [] };
}

/** The layers that the other side sends (RFC 8853 §5.1). Of alternatives, the first is taken. */
function sentRids({ simulcast }: Section): string[] {
  const list =
    simulcast?.dir1 === 'send' ? simulcast.list1 : simulcast?.dir2 === 'send' ? simulcast.list2 : '';
  const rids = String(list)
    .split(';')
    .flatMap((each) => /^~?([\w-]{1,16})(,|$)/.exec(each)?.[1] ?? []);
  return [...new Set(rids)].slice(0, MAX_LAYERS);
}

export function remoteSctpPort(section: Section): number {
  const port = Number(section.sctpPort);
  return Number.isInteger(port) && port > 0 && port < 2 ** 16 ? port : SCTP_PORT;
}

export function stopped(slot: Slot): Slot {
  if (slot.type === 'stopped') return slot;
  const [media, formats] = slot.type === 'data' ? ['application', DATA_FORMAT] : [slot.format.kind, '0'];
  return { type: 'stopped', mid: slot.mid, protocol: slot.protocol, media, formats };
}

export function writeLocal({
  slots,
  order,
  bundled,
  setup,
  credentials,
  fingerprint,
  candidates,
}: Local): string {
  const { address, port } = candidates[0]!;
  const candidateLines = candidates.map(
    (each, index) =>
      `a=candidate:${index + 1} 1 udp ${2130706431 - 256 * index} ${each.address} ${each.port} typ host`,
  );
  return [
    'v=0',
    `o=- ${parseInt(credentials.ufrag, 16)} 1 IN IP4 0.0.0.0`,
    's=-',
    `c=IN IP${isIPv6(address) ? 6 : 4} ${address}`,
    't=0 0',
    'a=ice-lite',
    `a=ice-ufrag:${credentials.ufrag}`,
    `a=ice-pwd:${credentials.password}`,
    `a=fingerprint:sha-256 ${fingerprint}`,
    `a=setup:${setup}`,
    ...(bundled && order.length > 0 ? [`a=group:BUNDLE ${order.join(' ')}`] : []),
    ...slots.flatMap((slot) => [
      ...sectionLines(slot, port),
      ...(slot.mid === order[0] ? candidateLines : []),
    ]),
    '',
  ].join('\r\n');
}

function sectionLines(slot: Slot, port: number): string[] {
  const mid = `a=mid:${slot.mid}`;
  if (slot.type === 'stopped') return [`m=${slot.media} 0 ${slot.protocol} ${slot.formats}`, mid];
  if (slot.type === 'data') {
    const limits = [`a=sctp-port:${SCTP_PORT}`, `a=max-message-size:${MAX_MESSAGE_SIZE}`];
    return [`m=application ${port} ${slot.protocol} ${DATA_FORMAT}`, mid, ...limits];
  }
  const { format, direction, ssrc, remote } = slot;
  const ssrcs = format.rtx === undefined ? [ssrc] : [ssrc, repairSsrcOf(ssrc)];
  const rids = remote?.rids ?? [];
  return [
    `m=${format.kind} ${port} ${slot.protocol} ${format.payloadType} ${format.rtx ?? ''}`.trim(),
    mid,
    `a=${direction}`,
    'a=rtcp-mux',
    ...(format.kind === 'video' ? ['a=rtcp-rsize'] : []),
    ...formatLines(format),
    // One stream and one CNAME, as browsers synchronise only what shares them.
    ...(sends(direction) ? [`a=msid:${CNAME} ${ssrc}`] : []),
    // Also while paused, for browsers that lack our client's `keepPausedSources`.
    ...ssrcs.map((each) => `a=ssrc:${each} cname:${CNAME}`),
    ...(ssrcs.length > 1 ? [`a=ssrc-group:FID ${ssrcs.join(' ')}`] : []),
    ...rids.map((rid) => `a=rid:${rid} recv`),
    ...(rids.length > 0 ? [`a=simulcast:recv ${rids.join(';')}`] : []),
  ];
}
