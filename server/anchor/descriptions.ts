/** Merges and splits the descriptions of a shared call. The far end and the controller have the same m-lines. */
import { directionOf, receives } from '../../src/sdp/direction';
import { groupOf, isLive, isMedia, rejected, setGroup } from '../../src/sdp/document';
import type { SdpDocument, Section } from '../../src/sdp/document';
import { SdpError } from '../../src/sdp/types';

/** Lines that CLUE once controlled may linger, inactive. */
export function videoOf(document: SdpDocument): Section | undefined {
  const lines = document.media.filter((section) => section.type === 'video' && isLive(section));
  return lines.find(({ direction }) => direction !== 'inactive') ?? lines[0];
}

export function isBundled(document: SdpDocument, { mid }: Section): boolean {
  return groupOf(document, 'BUNDLE').includes(mid);
}

/** Whether the description's author wants to receive nothing. */
export function holds(document: SdpDocument): boolean {
  const lines = document.media.filter(isLive).filter(isMedia);
  return !lines.some(({ direction = 'sendrecv' }) => receives(direction));
}

/** An offer to a side that holds. Some would take an offer to send for the end of their own hold. */
export function withoutSending(document: SdpDocument): SdpDocument {
  const media = document.media.map((section) =>
    section.direction ? { ...section, direction: directionOf(false, receives(section.direction)) } : section,
  );
  return { ...document, media };
}

/** The place of the video line that can go to a display. */
export function movableVideo(document: SdpDocument, video = videoOf(document)): number {
  if (!video || !isLive(video) || groupOf(document, 'CLUE').length > 0)
    throw new SdpError('the call has no basic video line');
  if (groupOf(document, 'BUNDLE').indexOf(video.mid) < 1) {
    throw new SdpError('the video is not bundled behind the sound');
  }
  return document.media.indexOf(video);
}

export function withSection(
  document: SdpDocument,
  index: number,
  section: Section,
  bundled: boolean,
): SdpDocument {
  const changed = { ...document, media: document.media.with(index, section) };
  const bundle = groupOf(document, 'BUNDLE');
  const others = bundle.filter((mid) => mid !== section.mid);
  if (bundled !== bundle.includes(section.mid))
    setGroup(changed, 'BUNDLE', bundled ? [...others, section.mid] : others);
  return changed;
}

export function sectionAt(document: SdpDocument, index: number): Section {
  const section = document.media[index];
  if (!section) throw new SdpError('the description lacks an m-line');
  return section;
}

/** The mids of the two legs differ, so packets must not carry one. */
const withoutMid = (ext: Section['ext'] = []): Section['ext'] =>
  ext.filter(({ uri }) => !uri.endsWith(':sdes:mid'));

/** The controller's description with the display's video, on a transport of its own, for the far end. */
export function merge(controller: SdpDocument, index: number, video: Section): SdpDocument {
  const own = sectionAt(controller, index);
  // RFC 8285 §6: an extension keeps its id for the whole session.
  const ext = withoutMid(video.ext)?.filter(({ value, uri }) =>
    own.ext?.some((other) => other.value === value && other.uri === uri),
  );
  const direction = holds(controller) ? 'inactive' : video.direction;
  return withSection(controller, index, { ...video, mid: own.mid, ext, direction }, false);
}

/** The far end's description for the controller, whose video line rests in its bundle, ready to be taken back. */
export function forController(far: SdpDocument, index: number, template: Section): SdpDocument {
  const [tagMid] = groupOf(far, 'BUNDLE');
  const tag = far.media.find(({ mid }) => mid === tagMid);
  if (!tag) throw new SdpError('the far end does not bundle its media');
  const { type, protocol, payloads, rtp, fmtp, rtcpFb, ext, rtcpMux, rtcpRsize } = template;
  const { connection, iceUfrag, icePwd, fingerprint, setup } = tag;
  const resting: Section = {
    ...{ type, protocol, payloads, rtp, fmtp, rtcpFb, ext, rtcpMux, rtcpRsize },
    ...{ connection, iceUfrag, icePwd, fingerprint, setup },
    port: 9,
    mid: sectionAt(far, index).mid,
    direction: 'inactive',
  };
  return withSection(far, index, resting, true);
}

/** The far end's video among the display's own m-lines. The others, and without it all, have port 0. */
export function forDisplay(display: SdpDocument, video: Section | undefined): SdpDocument {
  const own = videoOf(display);
  const media = display.media.map((section) =>
    section === own && video ? { ...video, mid: own.mid, ext: withoutMid(video.ext) } : rejected(section),
  );
  const document = { ...display, name: '-', groups: [], media };
  setGroup(document, 'BUNDLE', own && video && isBundled(display, own) ? [own.mid] : []);
  return document;
}
