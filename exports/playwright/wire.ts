import type { Page } from '@playwright/test';
import { installProbe, type ChannelMessage } from './probe';

export interface SipFrame {
  direction: 'sent' | 'received';
  text: string;
  bytes: number;
  /** Milliseconds since the epoch. */
  time: number;
  /** From CSeq, so a response has one too. */
  method: string;
  /** Undefined for a request. */
  status: number | undefined;
  body: string;
  /** The first row with this name, in any case. */
  header(name: string): string | undefined;
}

export interface ClueMessage extends ChannelMessage {
  /** The root element's local name, such as `advertisement`. */
  kind: string;
}

function readFrame(direction: SipFrame['direction'], payload: string | Buffer): SipFrame {
  const text = payload.toString();
  const [head = '', ...body] = text.split('\r\n\r\n');
  const header = (name: string) =>
    head
      .split('\r\n')
      .find((line) => line.toLowerCase().startsWith(`${name.toLowerCase()}:`))
      ?.slice(name.length + 1)
      .trim();
  const status = /^SIP\/2\.0 (\d+)/.exec(head)?.[1];
  return {
    direction,
    text,
    bytes: Buffer.byteLength(payload),
    time: Date.now(),
    method: header('CSeq')?.split(/\s+/)[1] ?? '',
    status: status ? Number(status) : undefined,
    body: body.join('\r\n\r\n'),
    header,
  };
}

/** The signalling of one page. */
export class Wire {
  /** Every SIP message so far, without keep-alives. It survives a reload. */
  readonly sip: SipFrame[] = [];

  private constructor(private readonly page: Page) {}

  /** Call this before the page is loaded. */
  static async record(page: Page): Promise<Wire> {
    const wire = new Wire(page);
    const add = (direction: SipFrame['direction'], payload: string | Buffer) => {
      const frame = readFrame(direction, payload);
      if (frame.method) wire.sip.push(frame);
    };
    page.on('websocket', (socket) => {
      socket.on('framesent', ({ payload }) => add('sent', payload));
      socket.on('framereceived', ({ payload }) => add('received', payload));
    });
    await page.addInitScript(installProbe);
    return wire;
  }

  requests(direction: SipFrame['direction'], method: string): SipFrame[] {
    return this.sip.filter((f) => f.direction === direction && f.method === method && !f.status);
  }

  responses(direction: SipFrame['direction'], method: string): SipFrame[] {
    return this.sip.filter((f) => f.direction === direction && f.method === method && f.status);
  }

  /** Every message on a CLUE data channel since the page was loaded. */
  async clue(): Promise<ClueMessage[]> {
    const messages = await this.page.evaluate(() => window.triptychProbe.clue);
    return messages.map((message) => ({
      ...message,
      kind: /<(?:[\w.-]+:)?([\w.-]+)/.exec(message.text)?.[1] ?? '',
    }));
  }

  /** The RTP streams of the open connections, with the packets sent or received on each. */
  rtp(): Promise<{ direction: 'sent' | 'received'; kind: string; mid: string; packets: number }[]> {
    return this.page.evaluate(async () => {
      const open = window.triptychProbe.connections.filter((c) => c.signalingState !== 'closed');
      const reports = await Promise.all(open.map((connection) => connection.getStats()));
      return reports
        .flatMap((report) => [...report.values()] as (RTCInboundRtpStreamStats & RTCOutboundRtpStreamStats)[])
        .filter(({ type }) => type === 'inbound-rtp' || type === 'outbound-rtp')
        .map(({ type, kind, mid = '', packetsSent, packetsReceived }) => ({
          direction: type === 'outbound-rtp' ? ('sent' as const) : ('received' as const),
          kind,
          mid,
          packets: packetsSent ?? packetsReceived ?? 0,
        }));
    });
  }
}
