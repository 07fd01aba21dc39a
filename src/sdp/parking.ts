/**
 * Port 0 on the m-line that a bundle is tagged with makes Chromium throw the transport away, and start ICE, DTLS
 * and SCTP anew on candidates that it has not signalled. So the stack only ever sees that line as inactive.
 * Between two of our own agents it is parked: port 0 on the wire, and inactive again at the other end. Other
 * devices, which may be built on Chromium too, are told `inactive`.
 */
import { groupOf, isLive, isMedia, rejected, type SdpDocument, type Section, setGroup } from './document';

/** The `s=` line by which our agents know each other. */
export const SESSION_NAME = 'Triptych';

export function park(document: SdpDocument, mid: string): void {
  const bundle = groupOf(document, 'BUNDLE');
  const [tag, next] = bundle.map((each) => document.media.find((section) => section.mid === each));
  if (tag?.mid !== mid || !next) return;
  const { port, connection, candidates } = tag;
  Object.assign(next, { port, connection, candidates });
  document.media[document.media.indexOf(tag)] = rejected(tag);
  setGroup(document, 'BUNDLE', bundle.slice(1));
}

/** Brings back the line that `anchor` describes, if the other side has parked it, and says whether it had. */
export function unpark(document: SdpDocument, anchor: Section | undefined): boolean {
  const bundle = groupOf(document, 'BUNDLE');
  const index = document.media.findIndex(({ mid }) => mid === anchor?.mid);
  const [parked, tag] = [document.media[index], document.media.find(({ mid }) => mid === bundle[0])];
  if (document.name !== SESSION_NAME || !anchor || !isMedia(anchor) || !parked || isLive(parked) || !tag)
    return false;
  const { type, protocol, payloads, mid, rtp, fmtp, rtcpFb, ext, rtcpMux, rtcpRsize } = anchor;
  const { port, connection, candidates, iceUfrag, icePwd, fingerprint, setup } = tag;
  document.media[index] = {
    ...{ type, protocol, payloads, mid, rtp, fmtp, rtcpFb, ext, rtcpMux, rtcpRsize },
    ...{ port, connection, candidates, iceUfrag, icePwd, fingerprint, setup },
    direction: 'inactive',
  };
  setGroup(document, 'BUNDLE', [mid, ...bundle]);
  return true;
}
