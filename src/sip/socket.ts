import { EventEmitter } from 'eventemitter3';

/** The part of a WebSocket that is used, which browsers and the `ws` package share. */
export interface WebSocketLike {
  binaryType: string;
  send(text: string): void;
  close(): void;
  addEventListener(type: 'open' | 'error', listener: () => void): void;
  addEventListener(type: 'close', listener: (event: { code: number }) => void): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
}

export type Connect = (url: string) => WebSocketLike;

interface SocketEvents {
  open: [];
  close: [];
  message: [way: 'in' | 'out', text: string];
}

const MESSAGE_TOO_BIG = 1009;
/** No server in use caps messages below this many characters. */
const SMALLEST_CAP = 4096;
/** Some servers drop the socket without a word on a large message; a close this soon after one is that. */
const BLAME_WINDOW_MS = 1500;

/** A connection attempt into a dead network would otherwise hang for minutes. */
const CONNECT_MS = 5000;

/** One SIP WebSocket (RFC 7118), which can be opened again after it closes. */
export class SipSocket extends EventEmitter<SocketEvents> {
  /** Whether the last close was the server's answer to a message that was too large. */
  closedBySize = false;
  private current: { webSocket: WebSocketLike; open: boolean } | null = null;
  private unansweredLargeSince = -Infinity;
  private connecting?: ReturnType<typeof setTimeout>;

  constructor(
    readonly url: string,
    private readonly connect: Connect = (address) => new WebSocket(address, 'sip'),
  ) {
    super();
  }

  get isOpen(): boolean {
    return this.current?.open ?? false;
  }

  open(): void {
    this.close();
    this.closedBySize = false;
    let webSocket: WebSocketLike;
    try {
      webSocket = this.connect(this.url);
    } catch {
      queueMicrotask(() => this.emit('close'));
      return;
    }
    const attempt = { webSocket, open: false };
    this.current = attempt;
    this.connecting = setTimeout(() => this.drop(), CONNECT_MS);
    webSocket.binaryType = 'arraybuffer';
    // A close event follows every error.
    webSocket.addEventListener('error', () => undefined);
    webSocket.addEventListener('open', () => {
      if (this.current !== attempt) return;
      attempt.open = true;
      clearTimeout(this.connecting);
      this.emit('open');
    });
    webSocket.addEventListener('message', ({ data }) => {
      if (this.current !== attempt) return;
      this.unansweredLargeSince = -Infinity;
      this.emit(
        'message',
        'in',
        typeof data === 'string' ? data : new TextDecoder().decode(data as ArrayBuffer),
      );
    });
    webSocket.addEventListener('close', ({ code }) => {
      if (this.current !== attempt) return;
      this.current = null;
      clearTimeout(this.connecting);
      this.closedBySize =
        code === MESSAGE_TOO_BIG || Date.now() - this.unansweredLargeSince < BLAME_WINDOW_MS;
      this.emit('close');
    });
  }

  send(text: string): boolean {
    if (!this.current?.open) return false;
    if (text.length > SMALLEST_CAP) this.unansweredLargeSince = Date.now();
    this.emit('message', 'out', text);
    this.current.webSocket.send(text);
    return true;
  }

  /** Gives up on the socket, as if it had closed. */
  drop(): void {
    if (!this.current) return;
    this.close();
    this.emit('close');
  }

  /** Closes without a `close` event. */
  close(): void {
    clearTimeout(this.connecting);
    const closing = this.current;
    this.current = null;
    closing?.webSocket.close();
  }
}
