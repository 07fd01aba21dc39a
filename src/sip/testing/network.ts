/** The project's proxy and any number of clients, joined in memory. It runs on fake timers. */
import { EventEmitter } from 'eventemitter3';
import { pino } from 'pino';
import { vi } from 'vitest';
import { serializeMessage } from '../../../server/sip/codec';
import { SipProxy } from '../../../server/sip/proxy';
import { UserAgent, type Account } from '../agent';
import type { WebSocketLike } from '../socket';

export const pass = (ms = 200) => vi.advanceTimersByTimeAsync(ms);

export const headerOf = (text: string, name: string) =>
  new RegExp(`^${name}: *(.*)$`, 'im').exec(text.split('\r\n\r\n')[0]!)?.[1]?.trim();
export const bodyOf = (text: string) => text.slice(text.indexOf('\r\n\r\n') + 4);

/** `INVITE` for a request, `200 INVITE` for a response. */
export function summary(text: string): string {
  const method = headerOf(text, 'CSeq')?.split(' ')[1] ?? '';
  return text.startsWith('SIP/2.0') ? `${text.slice(8, 11)} ${method}` : method;
}

/** One client's way to the server, across all its sockets. */
export class Line {
  sent: string[] = [];
  received: string[] = [];
  latency = () => 5;
  /** Changes what the client sends; `null` loses it. */
  outgoing: (text: string) => string | null = (text) => text;
  incoming: (text: string) => string | null = (text) => text;
  /** No new socket can be opened. */
  down = false;
  /** The socket looks open, and nothing passes. */
  silent = false;
  cut: (code?: number) => void = () => {};
  /** Delivers a message to the client as if the server had sent it. */
  inject: (text: string) => void = () => {};
  answersPings = true;
  private flows = 0;

  constructor(
    private readonly network: Network,
    private readonly name: string,
  ) {}

  connect = (): WebSocketLike => {
    const { proxy } = this.network;
    const events = new EventEmitter();
    let open = !this.down && !this.silent;
    // Each way is a stream, so a message never overtakes an earlier one.
    const stream = () => {
      let last = 0;
      return (deliver: () => void) => {
        last = Math.max(last, Date.now() + this.latency());
        setTimeout(() => open && !this.silent && deliver(), last - Date.now());
      };
    };
    const [up, down] = [stream(), stream()];
    const toClient = (text: string | null) =>
      text !== null &&
      down(() => {
        this.received.push(text);
        events.emit('message', { data: text });
      });
    const flow = {
      id: Buffer.from(`${++this.flows}${this.name}`).toString('hex').padEnd(16, '0').slice(0, 16),
      transport: 'WS' as const,
      serverName: 'localhost',
      send: (message: Parameters<typeof serializeMessage>[0]) =>
        void toClient(this.incoming(serializeMessage(message).toString())),
    };
    const close = (code = 1006) => {
      if (!open) return;
      open = false;
      proxy.disconnect(flow);
      setTimeout(() => events.emit('close', { code }));
    };
    if (open) proxy.connect(flow);
    setTimeout(() => (open ? events.emit('open') : events.emit('close', { code: 1006 })));
    this.cut = close;
    this.inject = toClient;
    return {
      binaryType: '',
      send: (original: string) => {
        if (!original.trim())
          return up(() => this.answersPings && down(() => events.emit('message', { data: '\r\n' })));
        this.sent.push(original);
        const text = this.outgoing(original);
        if (text !== null) up(() => proxy.receive(flow, Buffer.from(text)));
      },
      close: () => void setTimeout(() => close(1000), 20),
      addEventListener: (type: string, listener: (event: never) => void) => void events.on(type, listener),
    } as WebSocketLike;
  };

  /** What was sent, without REGISTER and 100. */
  story(messages = this.sent): string[] {
    return messages.map(summary).filter((entry) => entry && !/REGISTER|^100/.test(entry));
  }

  lastSent(kind: string): string {
    return this.sent.findLast((text) => summary(text) === kind) ?? '';
  }

  lastReceived(kind: string): string {
    return this.received.findLast((text) => summary(text) === kind) ?? '';
  }
}

export class Network {
  proxy = new SipProxy('localhost', pino({ level: 'silent' }));
  private lines = 0;

  line(): Line {
    return new Line(this, String(++this.lines));
  }

  async agent(user: string, account: Partial<Account> = {}, line = this.line()) {
    const webSocket = 'ws://localhost/sip';
    const agent = new UserAgent({
      webSocket,
      domain: 'localhost',
      user,
      name: user,
      connect: line.connect,
      ...account,
    });
    agent.start();
    await pass(50);
    return { agent, line };
  }
}

/** A response to a request's text, as a far end or a server in the path would make it. */
export function responseTo(
  request: string,
  status: number,
  headers: string[] = [],
  body = '',
  tag = 'far',
): string {
  const head = request.split('\r\n\r\n')[0]!.split('\r\n');
  const copied = head
    .filter((row) => /^(Via|From|To|Call-ID|CSeq|Record-Route):/i.test(row))
    .map((row) => (/^To:/i.test(row) && !row.includes(';tag=') ? `${row};tag=${tag}` : row));
  const type = body ? ['Content-Type: application/sdp'] : [];
  const length = `Content-Length: ${Buffer.byteLength(body)}`;
  return [`SIP/2.0 ${status} X`, ...copied, ...headers, ...type, length, '', body].join('\r\n');
}

/** The message with another body, and the Content-Length to go with it. */
export function withBody(text: string, change: (body: string) => string): string {
  const body = change(bodyOf(text));
  const head = text
    .split('\r\n\r\n')[0]!
    .replace(/Content-Length: \d+/, `Content-Length: ${Buffer.byteLength(body)}`);
  return `${head}\r\n\r\n${body}`;
}
