/** sdp-transform's tree, made regular: every section has a string mid and its own copy of what it inherits. */
import { type MediaDescription, parse, type SessionDescription, write } from 'sdp-transform';
import { type MediaKind, SdpError } from './types';

export type Section = MediaDescription & { mid: string };
export type SdpDocument = Omit<SessionDescription, 'media'> & { media: Section[] };

export const MAX_SDP_LENGTH = 256 * 1024;
export const MAX_SECTIONS = 96;

/** Attributes that may stand at session level for every section. */
export const INHERITED = ['connection', 'iceUfrag', 'icePwd', 'fingerprint', 'setup', 'iceOptions'] as const;

/** Mends what the printed examples of RFC 8848, RFC 8850 and TS 24.103 get wrong, as devices copy them. */
function mend(text: string): string {
  return text
    .split(/\r\n|\r|\n/)
    .map((line) =>
      line
        .trim()
        .replace(/^a=\s+/, 'a=')
        .replace(/^a=group\s+/, 'a=group:')
        .replace(/^(a=(?:sctp-port|max-message-size|mid|label|dcmap|group):)\s+/, '$1'),
    )
    .join('\r\n');
}

/** A section without `a=mid` gets the empty mid. */
export function parseDocument(text: string): SdpDocument {
  if (text.length > MAX_SDP_LENGTH) throw new SdpError(`the description is over ${MAX_SDP_LENGTH / 1024} kB`);
  const session = parse(mend(text));
  if (session.version !== 0 || !session.origin) throw new SdpError('the description is not SDP');
  if (session.media.length > MAX_SECTIONS)
    throw new SdpError(`the description has over ${MAX_SECTIONS} m-lines`);
  const media = session.media.map((section): Section => {
    if (typeof section.type !== 'string' || typeof section.port !== 'number' || !section.protocol) {
      throw new SdpError('the description has a malformed m-line');
    }
    const inherited = Object.fromEntries(INHERITED.map((name) => [name, section[name] ?? session[name]]));
    const direction = isMedia(section) ? (section.direction ?? session.direction ?? 'sendrecv') : undefined;
    const label = section.label === undefined ? undefined : String(section.label);
    const ext = section.ext ?? extensionsFor(section.type, session.ext);
    return { ...section, ...inherited, ext, direction, label, mid: String(section.mid ?? '') };
  });
  for (const name of [...INHERITED, 'direction', 'ext'] as const) delete session[name];
  return { ...session, media };
}

/** Those of the header extensions that mean something for a kind of media. */
export function extensionsFor(type: string, all: Section['ext'] = []): NonNullable<Section['ext']> {
  const foreign = type === 'audio' ? /color-space$|rtp-stream-id$/ : /audio-level$/;
  return isMedia({ type }) ? all.filter(({ uri }) => !foreign.test(uri)) : [];
}

export function writeDocument(document: SdpDocument): string {
  return write(document);
}

export function isMedia<T extends { type: string }>(section: T): section is T & { type: MediaKind } {
  return section.type === 'audio' || section.type === 'video';
}

export function isData(section: Section): boolean {
  return section.type === 'application' && /DTLS\/SCTP$/.test(section.protocol);
}

/** Port 0 rejects a section, unless it only means that the section must be bundled (RFC 9143 §6). */
export function isLive(section: Section): boolean {
  return section.port !== 0 || section.bundleOnly !== undefined;
}

export function groupOf(document: SdpDocument, semantics: string): string[] {
  const group = document.groups?.find(({ type }) => String(type).toUpperCase() === semantics);
  return String(group?.mids ?? '')
    .split(/\s+/)
    .filter(Boolean);
}

/** Replaces the group, or removes it when there are no mids. */
export function setGroup(document: SdpDocument, semantics: string, mids: readonly string[]): void {
  const others = (document.groups ?? []).filter(({ type }) => String(type).toUpperCase() !== semantics);
  document.groups = mids.length > 0 ? [...others, { type: semantics, mids: mids.join(' ') }] : others;
}

/** The values of an attribute that sdp-transform has no grammar for. */
export function attributesOf(section: Section, name: string): string[] {
  return (section.invalid ?? [])
    .map(({ value }) => String(value))
    .filter((value) => value.startsWith(`${name}:`))
    .map((value) => value.slice(name.length + 1));
}

export function addAttribute(section: Section, name: string, value: string): void {
  section.invalid = [...(section.invalid ?? []), { value: `${name}:${value}` }];
}

/** The least that says "this stream is rejected". */
export function rejected({ type, protocol, payloads, mid, connection, rtp }: Section): Section {
  const format = String(payloads ?? '0').split(' ')[0];
  const codec = rtp.filter(({ payload }) => String(payload) === format);
  return { type, port: 0, protocol, payloads: format, mid, connection, rtp: codec, fmtp: [] };
}
