import { EventEmitter } from 'eventemitter3';
import { FloorClient } from '../floor/client';
import type { FloorServer } from '../sdp/types';
import type { FloorState } from './meeting-state';

export interface FloorSocket {
  binaryType: string;
  send(bytes: Uint8Array<ArrayBuffer>): void;
  close(): void;
  addEventListener(type: 'open' | 'close' | 'error', listener: () => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

/** Opens the WebSocket for a floor control server's URI. */
export type ConnectFloor = (uri: string) => FloorSocket;

const RETRY_MS = 1000;
const MAX_RETRY_MS = 10_000;

/**
 * A focus names its floor control server in SDP, but only hosts that the operator named may be contacted. On
 * any other host, the same path is asked of the SIP server's.
 */
export function floorAddress(
  uri: string,
  sipWebSocket: string,
  allowedOrigins: readonly string[] = [],
): string {
  const { origin, pathname, search } = new URL(uri);
  const named = allowedOrigins.some((allowed) => new URL(allowed).origin.replace(/^http/, 'ws') === origin);
  return (named ? origin : new URL(sipWebSocket).origin) + pathname + search;
}

/** The BFCP connection of a meeting (RFC 8857). A wish for the floor outlasts the connection. */
export class FloorLink extends EventEmitter<{ change: []; revoked: []; denied: [] }> {
  private server: FloorServer | null = null;
  private connection?: { socket: FloorSocket; client?: FloorClient };
  private timer?: ReturnType<typeof setTimeout>;
  private failures = 0;
  wanted = false;

  constructor(private readonly connect: ConnectFloor) {
    super();
  }

  get state(): FloorState {
    const idle = { own: this.wanted ? 'requested' : 'none', holder: null, queue: [] } as const;
    return this.server ? (this.connection?.client?.state ?? idle) : { ...idle, own: 'unavailable' };
  }

  /** Follows the server that SDP names. */
  use(server: FloorServer | null): void {
    if (JSON.stringify(server) === JSON.stringify(this.server)) return;
    this.server = server;
    this.open();
  }

  request(): void {
    this.wanted = true;
    this.connection?.client?.request();
    this.emit('change');
  }

  release(): void {
    this.wanted = false;
    this.connection?.client?.release();
    this.emit('change');
  }

  revoke(): void {
    this.connection?.client?.revoke();
  }

  close(): void {
    this.removeAllListeners();
    this.use(null);
  }

  private open(): void {
    const { server, connection: old } = this;
    clearTimeout(this.timer);
    this.connection = undefined;
    old?.client?.removeAllListeners().close();
    old?.socket.close();
    if (!server || !URL.canParse(server.uri)) return;

    const socket = this.connect(server.uri);
    const connection: NonNullable<FloorLink['connection']> = { socket };
    this.connection = connection;
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('error', () => undefined);
    socket.addEventListener('open', () => {
      if (this.connection !== connection) return;
      this.failures = 0;
      connection.client = this.startClient(server, socket);
      this.emit('change');
    });
    socket.addEventListener('message', ({ data }) => {
      if (data instanceof ArrayBuffer) connection.client?.receive(new Uint8Array(data));
    });
    socket.addEventListener('close', () => {
      if (this.connection !== connection) return;
      connection.client?.removeAllListeners().close();
      this.connection = undefined;
      this.timer = setTimeout(() => this.open(), Math.min(RETRY_MS * ++this.failures, MAX_RETRY_MS));
      this.emit('change');
    });
  }

  private startClient(server: FloorServer, socket: FloorSocket): FloorClient {
    const client = new FloorClient({ ...server, send: (bytes) => socket.send(new Uint8Array(bytes)) });
    client.on('change', () => this.emit('change'));
    for (const event of ['revoked', 'denied'] as const) {
      client.on(event, () => {
        if (client.state.own === 'none') this.wanted = false;
        this.emit(event);
      });
    }
    client.start();
    if (this.wanted) client.request();
    return client;
  }
}
