import { isUtf8 } from 'node:buffer';
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Logger } from 'pino';
import { WebSocketServer, type WebSocket } from 'ws';
import { hostnameOf } from '../access';
import { parseMessage, serializeMessage } from './codec';
import type { Client, Flow } from './flow';
import { randomToken, Refusal } from './message';
import type { SipProxy } from './proxy';
import { SipRate } from './rate';

export const PING_INTERVAL_MS = 10_000;
/** Well above the SIP limit, so that a large message gets a 513 and only an absurd one closes the socket. */
export const MAX_FRAME_BYTES = 1024 * 1024;
const MAX_UNSENT_BYTES = 8 * 1024 * 1024;
const CLOSE_GRACE_MS = 500;
const PAUSE_MS = 100;

export function offersSip(request: IncomingMessage): boolean {
  return (request.headers['sec-websocket-protocol'] ?? '').split(',').some((name) => name.trim() === 'sip');
}

/** SIP over WebSocket (RFC 7118): turns each socket into a flow of the proxy. */
export class SipWebSockets {
  private readonly server = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_FRAME_BYTES,
    // One message a turn, so that a sender with thousands waiting does not hold up the rest.
    allowSynchronousEvents: false,
    handleProtocols: () => 'sip',
  });

  constructor(
    private readonly proxy: SipProxy,
    private readonly logger: Logger,
  ) {}

  accept(request: IncomingMessage, socket: Duplex, head: Buffer, client?: Client): void {
    this.server.handleUpgrade(request, socket, head, (webSocket) => this.attach(webSocket, request, client));
  }

  async close(): Promise<void> {
    const closed = once(this.server, 'close');
    this.server.close();
    for (const socket of this.server.clients) socket.close(1001, 'The server is shutting down');
    const timer = setTimeout(() => this.server.clients.forEach((s) => s.terminate()), CLOSE_GRACE_MS);
    await closed;
    clearTimeout(timer);
  }

  private refuse(flow: Flow, data: Buffer): void {
    this.proxy.counts.limited++;
    const parsed = parseMessage(data);
    if (parsed.ok ? parsed.message.kind !== 'request' : !parsed.answerable) return;
    const cause = `One connection may send ${this.proxy.limits.requestsPerSecond} requests a second`;
    flow.send(
      new Refusal(503, cause, [['Retry-After', '1']]).responseTo(parsed.ok ? parsed.message : parsed),
    );
  }

  private expel(flow: Flow, socket: WebSocket): void {
    if (socket.readyState !== socket.OPEN) return;
    this.logger.warn({ flow: flow.id }, 'WebSocket closed for its rate of requests');
    socket.close(1008, 'Too many requests');
    setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
  }

  private attach(socket: WebSocket, request: IncomingMessage, client?: Client): void {
    const send = (data: Buffer) => {
      if (socket.readyState !== socket.OPEN) return;
      if (socket.bufferedAmount > MAX_UNSENT_BYTES) socket.terminate();
      // §4.2: anything that is not UTF-8 needs a binary frame.
      else socket.send(data, { binary: !isUtf8(data) });
    };
    const flow: Flow = {
      id: randomToken(),
      transport: 'encrypted' in request.socket ? 'WSS' : 'WS',
      ...client,
      serverName: hostnameOf(request.headers.host) ?? '',
      send: (message) => send(serializeMessage(message)),
    };

    const rate = new SipRate(this.proxy.limits.requestsPerSecond);
    let heard = true;
    const pings = setInterval(() => {
      if (!heard) return socket.terminate();
      heard = false;
      socket.ping();
    }, PING_INTERVAL_MS);

    socket.on('pong', () => (heard = true));
    socket.on('message', (data: Buffer) => {
      heard = true;
      const verdict = rate.judge(data);
      if (verdict === 'refuse') return this.refuse(flow, data);
      if (verdict === 'close') return this.expel(flow, socket);
      if (verdict === 'slow' && !socket.isPaused) {
        socket.pause();
        setTimeout(() => socket.resume(), PAUSE_MS).unref();
      }
      if (data.every((byte) => byte === 0x0d || byte === 0x0a)) {
        // RFC 5626 §4.4.1: two line ends are a ping, and one is the pong.
        if (data.includes('\r\n\r\n')) send(Buffer.from('\r\n'));
        return;
      }
      try {
        this.proxy.receive(flow, data);
      } catch (error) {
        this.logger.error({ flow: flow.id, err: error }, 'SIP message failed');
        socket.close(1011, 'The message could not be handled');
      }
    });
    socket.on('error', (error) =>
      this.logger.warn({ flow: flow.id, cause: error.message }, 'WebSocket error'),
    );
    socket.on('close', (code) => {
      clearInterval(pings);
      this.proxy.disconnect(flow);
      this.logger.debug({ flow: flow.id, code }, 'WebSocket closed');
    });
    this.proxy.connect(flow);
  }
}
