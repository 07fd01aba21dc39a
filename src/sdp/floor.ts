/** The m-line of BFCP over WebSocket (RFC 8856, RFC 8857). */
import { addAttribute, attributesOf, isLive, type SdpDocument, type Section } from './document';
import type { FloorAnnotation, FloorServer } from './types';

export function isFloor({ protocol }: Section): boolean {
  return /^TCP\/WSS?\/BFCP$/.test(protocol);
}

/** The floor control server that a description names. */
export function floorServerOf(document: SdpDocument): FloorServer | null {
  const section = document.media.find((each) => isFloor(each) && isLive(each));
  if (!section) return null;
  const [uri] = attributesOf(section, 'websocket-uri');
  // sdp-transform gives a floor id as an object, or leaves it alone where no stream is named.
  const floor =
    (section.bfcpFloorId as { id?: string } | undefined)?.id ?? attributesOf(section, 'floorid')[0];
  const [conferenceId = NaN, userId = NaN, floorId = NaN] = [
    section.bfcpConfId,
    section.bfcpUserId,
    floor,
  ].map((id) => parseInt(String(id), 10));
  const inRange = conferenceId < 2 ** 32 && userId < 2 ** 16 && floorId < 2 ** 16;
  return uri && /^wss?:\/\//i.test(uri) && inRange ? { uri, conferenceId, userId, floorId } : null;
}

/** Our floor control section. `before` is the section that it answers or follows. */
export function floorSection(role: FloorAnnotation, established: boolean, before?: Section): Section {
  const secure = role !== 'client' && role.uri.startsWith('wss');
  const section: Section = {
    type: 'application',
    port: 9,
    protocol: before?.protocol ?? (secure ? 'TCP/WSS/BFCP' : 'TCP/WS/BFCP'),
    payloads: '*',
    mid: before?.mid ?? 'floor',
    connection: { version: 4, ip: '0.0.0.0' },
    rtp: [],
    fmtp: [],
    setup: role === 'client' ? 'active' : 'passive',
    connectionType: established ? 'existing' : 'new',
    bfcpFloorCtrl: role === 'client' ? 'c-only' : 's-only',
  };
  addAttribute(section, 'bfcpver', '1');
  if (role === 'client') return section;
  addAttribute(section, 'websocket-uri', role.uri);
  addAttribute(section, 'confid', String(role.conferenceId));
  addAttribute(section, 'userid', String(role.userId));
  addAttribute(section, 'floorid', `${role.floorId} mstrm:presentation`);
  return section;
}
