import type { SipSocket } from './socket';

const REPLY_MS = 2000;

/**
 * Notices a socket that has died and still looks open. After a silence it sends the ping of RFC 5626 §4.4.1,
 * then a request, since not every server answers pings, and then gives the socket up.
 */
export class KeepAlive {
  private timer?: ReturnType<typeof setTimeout>;
  private asking = false;

  constructor(
    private readonly socket: SipSocket,
    private readonly silenceMs: () => number,
    private readonly sendRequest: () => void,
  ) {
    socket.on('open', () => this.heard());
    socket.on('message', (way) => way === 'in' && this.heard());
    socket.on('close', () => this.stop());
  }

  /** Pings now, unless an answer is already awaited. */
  check(): void {
    if (this.asking || !this.socket.isOpen) return;
    this.asking = true;
    this.after(REPLY_MS, () => {
      this.after(REPLY_MS, () => this.socket.drop());
      this.sendRequest();
    });
    this.socket.send('\r\n\r\n');
  }

  stop(): void {
    this.asking = false;
    clearTimeout(this.timer);
  }

  private heard(): void {
    this.asking = false;
    this.after(this.silenceMs(), () => this.check());
  }

  private after(ms: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, ms);
  }
}
