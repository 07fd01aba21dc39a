import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Logger } from 'pino';
import { type WebSocket, WebSocketServer } from 'ws';
import { MAX_MESSAGE_BYTES } from '../../src/floor/codec';
import { Floor } from './floor';

export { type Admission, Floor } from './floor';

const SUBPROTOCOL = 'bfcp';
const PING_INTERVAL_MS = 5_000;
/** In one ping interval. A request is told to everyone, so a flood of them would reach the others. */
export const MAX_MESSAGES = 200;
const MAX_UNSENT_BYTES = 1024 * 1024;
const CLOSE_GRACE_MS = 500;

/** BFCP over WebSocket (RFC 8857), for all conferences. */
export class FloorService {
  private readonly floors = new Set<Floor>();
  private readonly server = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols: () => SUBPROTOCOL,
  });

  constructor(private readonly logger?: Logger) {}

  open(): Floor {
    const floor = new Floor();
    this.floors.add(floor);
    floor.once('close', () => this.floors.delete(floor));
    return floor;
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const offered = (request.headers['sec-websocket-protocol'] ?? '').split(',');
    if (!offered.some((name) => name.trim() === SUBPROTOCOL)) {
      return refuse(socket, '400 Bad Request', `The WebSocket subprotocol must be ${SUBPROTOCOL}.`);
    }
    const token = new URLSearchParams(request.url?.split('?')[1]).get('token') ?? '';
    const floor = [...this.floors].find((each) => each.knows(token));
    if (!floor) return refuse(socket, '403 Forbidden', 'The token is not that of a participant.');
    this.server.handleUpgrade(request, socket, head, (webSocket) => this.attach(webSocket, floor, token));
  }

  async close(): Promise<void> {
    for (const floor of this.floors) floor.close();
    await new Promise((resolve) => this.server.close(resolve));
  }

  private attach(socket: WebSocket, floor: Floor, token: string): void {
    const end = (code: number, reason?: string) => {
      socket.close(code, reason);
      setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
    };
    const connection = floor.connect(token, {
      send: (bytes) => (socket.bufferedAmount > MAX_UNSENT_BYTES ? socket.terminate() : socket.send(bytes)),
      close: () => end(1000),
    });
    const expel = (code: number, reason: string) => {
      end(code, reason);
      connection?.dropped();
    };

    let answered = true;
    let messages = 0;
    const pings = setInterval(() => {
      if (answered) socket.ping();
      else socket.terminate();
      answered = false;
      messages = 0;
    }, PING_INTERVAL_MS);

    socket.on('pong', () => (answered = true));
    socket.on('message', (data: Buffer, isBinary) => {
      if (socket.readyState !== socket.OPEN) return;
      if (!isBinary) return expel(1003, 'BFCP needs binary frames');
      if (++messages > MAX_MESSAGES) return expel(1008, 'Too many messages');
      try {
        connection?.receive(data);
      } catch (error) {
        this.logger?.error({ err: error }, 'BFCP message failed');
        end(1011, 'The message could not be handled');
      }
    });
    socket.on('error', (error) => {
      this.logger?.warn({ cause: error.message }, 'BFCP WebSocket error');
      connection?.dropped();
    });
    socket.on('close', () => {
      clearInterval(pings);
      connection?.dropped();
    });
    if (!connection) end(1008, 'The participant has left');
  }
}

function refuse(socket: Duplex, status: string, reason: string): void {
  socket.on('error', () => socket.destroy());
  const head = `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: ${reason.length}`;
  socket.end(`${head}\r\n\r\n${reason}`, () => socket.destroy());
}
