/** Stands between one page and everything else, on loopback, so that a test can break its paths. */
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { Page, WebSocketRoute } from '@playwright/test';

const LOOPBACK = '127.0.0.1';
const QUEUE_MS = 200;
const UDP_AND_IP_BYTES = 28;
const CANDIDATE = /^(a=candidate:\S+ \d+ udp \d+ 127\.0\.0\.1 )(\d+)(.*)$/i;

export class Network {
  /** While false, media packets vanish. */
  carriesMedia = true;
  /** The share of media packets that are lost, each way. */
  loss = 0;
  /** Of the way to the page, in bits per second. */
  cap = Infinity;
  /** When the capped link has sent all that is queued. */
  private freeAt = 0;
  private queue = Promise.resolve();
  private seed = 1;
  private readonly pagePorts = new Set<number>();
  private carriesSignalling = true;
  private closed = false;
  private readonly sockets = new Set<WebSocketRoute>();
  /** By the real port that each stands for. Neither side ever learns a real port of the other. */
  private readonly standIns = new Map<number, Promise<Socket>>();

  /** Call this before the page is loaded. */
  async attach(page: Page): Promise<void> {
    await page.routeWebSocket(/\/sip$/, (client) => {
      if (!this.carriesSignalling) return void client.close();
      const server = client.connectToServer();
      this.sockets.add(client).add(server);
      this.pipe(client, server, true);
      this.pipe(server, client, false);
    });
  }

  /** Closes the SIP WebSocket, and refuses new ones. */
  async cutSignalling(): Promise<void> {
    this.carriesSignalling = false;
    await Promise.all([...this.sockets].map((socket) => socket.close()));
    this.sockets.clear();
  }

  mendSignalling(): void {
    this.carriesSignalling = true;
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const socket of await Promise.all(this.standIns.values())) socket.close();
  }

  private pipe(from: WebSocketRoute, to: WebSocketRoute, fromPage: boolean): void {
    let queue = Promise.resolve();
    from.onMessage((message) => {
      queue = queue.then(async () => {
        if (!this.closed) to.send(await this.reroute(message.toString(), fromPage));
      });
    });
  }

  private async reroute(message: string, fromPage: boolean): Promise<string> {
    if (!message.includes('a=candidate:')) return message;
    const split = message.indexOf('\r\n\r\n') + 4;
    const lines: string[] = [];
    for (const line of message.slice(split).split('\r\n')) {
      const [, before, port, after] = CANDIDATE.exec(line) ?? [];
      if (port && fromPage) this.pagePorts.add(Number(port));
      if (port) lines.push(`${before}${(await this.standIn(Number(port))).address().port}${after}`);
      else if (!line.startsWith('a=candidate:')) lines.push(line);
    }
    const body = lines.join('\r\n');
    return (
      message.slice(0, split).replace(/^(Content-Length: *)\d+/im, `$1${Buffer.byteLength(body)}`) + body
    );
  }

  private random(): number {
    this.seed = (this.seed * 48_271) % 2_147_483_647;
    return this.seed / 2_147_483_647;
  }

  /** A queue that drops what it has no room for, as a home router's does. */
  private enqueue(bytes: number, pass: () => void): void {
    const now = performance.now();
    if (this.freeAt - now > QUEUE_MS) return;
    this.freeAt = Math.max(this.freeAt, now) + (8000 * (bytes + UDP_AND_IP_BYTES)) / this.cap;
    const due = this.freeAt;
    this.queue = this.queue.then(async () => {
      if (due > performance.now()) await pause(due - performance.now());
      pass();
    });
  }

  private standIn(port: number): Promise<Socket> {
    const known = this.standIns.get(port);
    if (known) return known;
    const socket = createSocket('udp4').on('message', (packet, sender) => {
      if (!this.carriesMedia || this.closed || this.random() < this.loss) return;
      const pass = () =>
        void this.standIn(sender.port).then((exit) => this.closed || exit.send(packet, port, LOOPBACK));
      if (this.cap < Infinity && this.pagePorts.has(port)) this.enqueue(packet.length, pass);
      else pass();
    });
    const bound = once(socket, 'listening').then(() => socket);
    socket.bind(0, LOOPBACK);
    this.standIns.set(port, bound);
    return bound;
  }
}
