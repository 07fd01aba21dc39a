/** The latest SIP, CLUE and BFCP messages, for the diagnostics panel. They stay in memory. */
import type { FloorSocket } from '../call/floor-link';

export interface Traced {
  id: number;
  at: number;
  protocol: 'SIP' | 'CLUE' | 'BFCP';
  way: 'in' | 'out';
  /** As on the wire, credentials included. */
  data: string | Uint8Array;
}

const MAX_MESSAGES = 300;
const MAX_LENGTH = 2_000_000;

let ids = 0;
let length = 0;
const messages: Traced[] = [];

export const traced = (): Traced[] => [...messages];

export function trace(protocol: Traced['protocol'], way: Traced['way'], data: Traced['data']): void {
  // Keep-alives would crowd out the rest.
  if (typeof data === 'string' && !data.trim()) return;
  messages.push({ id: ++ids, at: Date.now(), protocol, way, data });
  length += data.length;
  while (messages.length > MAX_MESSAGES || length > MAX_LENGTH) length -= messages.shift()?.data.length ?? 0;
}

export function tracedFloorSocket(address: string): FloorSocket {
  const socket = new WebSocket(address, 'bfcp');
  const send = socket.send.bind(socket);
  socket.addEventListener(
    'message',
    ({ data }) => data instanceof ArrayBuffer && trace('BFCP', 'in', new Uint8Array(data)),
  );
  return Object.assign(socket, {
    send(bytes: Uint8Array<ArrayBuffer>) {
      trace('BFCP', 'out', bytes);
      send(bytes);
    },
  });
}
