/** Brings what other devices send into the form that a browser accepts. */
import { agreed, sends } from './direction';
import { groupOf, isLive, isMedia, rejected, type SdpDocument, type Section, setGroup } from './document';
import { SdpError } from './types';

/** Gives the sections these mids, in order, in the groups too. */
export function renameMids(document: SdpDocument, mids: readonly string[]): void {
  const renamed = new Map(document.media.map(({ mid }, index) => [mid, mids[index] ?? mid]));
  for (const group of document.groups ?? []) {
    const members = String(group.mids).split(/\s+/);
    group.mids = members.flatMap((mid) => renamed.get(mid) ?? []).join(' ');
  }
  document.media.forEach((section, index) => (section.mid = mids[index] ?? section.mid));
}

/**
 * Gives each section of an offer the mid that its place has had, since RFC 3264 matches m-lines by place
 * and some devices have no mids or mids of their own (RFC 8848 §8).
 */
export function alignOffer(offer: SdpDocument, previous: readonly Section[]): void {
  if (offer.media.length < previous.length) throw new SdpError('the other side dropped an m-line');
  const kept = offer.media.map((section, index) => {
    const before = previous[index];
    return before && (isLive(before) || !isLive(section)) && before.type === section.type
      ? before.mid
      : undefined;
  });
  const taken = new Set(kept);
  const mids = offer.media.map(({ mid }, index) => {
    if (kept[index] !== undefined) return kept[index];
    let fresh = mid || String(index);
    for (let n = offer.media.length; taken.has(fresh); n++) fresh = String(n);
    taken.add(fresh);
    return fresh;
  });
  renameMids(offer, mids);
}

/** Puts an answer's sections in the offer's order, and rejects those that it leaves out. */
export function alignAnswer(answer: SdpDocument, offer: readonly Section[]): void {
  const offered = (section: Section): boolean =>
    offer.some(({ mid, type }) => mid === section.mid && type === section.type);
  if (!answer.media.filter(isLive).every(offered)) {
    const unmatched = [...offer];
    const mids = answer.media.map(({ type }) => {
      const index = unmatched.findIndex((section) => section.type === type);
      if (index < 0) throw new SdpError('the answer has an m-line that was not offered');
      return unmatched.splice(index, 1)[0]?.mid ?? '';
    });
    renameMids(answer, mids);
  }
  answer.media = offer.map((asked) => {
    const section = answer.media.find(({ mid, type }) => mid === asked.mid && type === asked.type);
    if (!section || !isLive(section) || !isLive(asked)) return rejected(asked);
    // An answer may not grant more than was offered, such as `sendrecv` for `sendonly`.
    if (section.direction && asked.direction) section.direction = agreed(section.direction, asked.direction);
    return section;
  });
}

/** A DTLS association keeps its roles for as long as it lasts (RFC 8842 §5.5), whatever an answer says. */
export function keepDtlsRole(answer: SdpDocument, roles: ReadonlyMap<string, string>): void {
  for (const section of answer.media.filter(isLive)) {
    const role = roles.get(transportKey(answer, section));
    section.setup = role ?? (section.setup === 'passive' ? 'passive' : 'active');
  }
}

/** Names the DTLS association that a section of the other side's description uses. */
export function transportKey(document: SdpDocument, section: Section): string {
  const place = groupOf(document, 'BUNDLE').includes(section.mid) ? 'BUNDLE' : section.mid;
  return `${section.fingerprint?.hash} ${place}`;
}

/** Gives bundled sections the transport attributes of the tagged one (RFC 9143 §7.1.3). */
export function completeBundle(document: SdpDocument): void {
  const members = groupOf(document, 'BUNDLE').flatMap(
    (mid) => document.media.find((section) => section.mid === mid && isLive(section)) ?? [],
  );
  const [tag] = members;
  setGroup(
    document,
    'BUNDLE',
    members.map(({ mid }) => mid),
  );
  const muxed = members.some(({ rtcpMux }) => rtcpMux);
  for (const section of members) {
    section.iceUfrag ??= tag?.iceUfrag;
    section.icePwd ??= tag?.icePwd;
    section.fingerprint ??= tag?.fingerprint;
    section.setup ??= tag?.setup;
    if (muxed && isMedia(section)) section.rtcpMux = 'rtcp-mux';
  }
  for (const section of document.media) section.connection ??= { version: 4, ip: '0.0.0.0' };
}

/**
 * Gives a stream that has paused the SSRCs that it last had. Chromium decodes, but never plays, a stream whose
 * SSRC left the description and came back.
 */
export function keepPausedSources(document: SdpDocument, previous: readonly Section[]): void {
  for (const section of document.media.filter(isLive)) {
    const before = previous.find(({ mid, type }) => mid === section.mid && type === section.type);
    if (!before || section.ssrcs?.length || sends(section.direction ?? 'sendrecv')) continue;
    section.ssrcs = before.ssrcs?.filter(({ attribute }) => attribute === 'cname');
    section.ssrcGroups = before.ssrcGroups;
  }
}
