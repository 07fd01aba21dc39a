import { type Header, type NameAddress, readNameAddress, readParameterized, splitOutside } from './header';

export interface Body {
  type: string;
  content: string;
}

export interface OutgoingRequest {
  method: string;
  uri: string;
  /** Complete header field values, tags included. */
  from: string;
  to: string;
  callId: string;
  cseq: number;
  headers: readonly Header[];
  body?: Body;
}

export interface MessageParts {
  headers?: readonly Header[];
  body?: Body;
}

export interface ReplyOptions extends MessageParts {
  reason?: string;
  /** The To tag, where the request has none. */
  tag?: string;
}

const COMPACT_NAMES: Record<string, string> = { supported: 'k', 'referred-by': 'b', 'allow-events': 'u' };

export const SDP = 'application/sdp';

export function sdpBody(sdp: string | undefined): Body | undefined {
  return sdp === undefined ? undefined : { type: SDP, content: sdp };
}

export function serialize(startLine: string, headers: readonly Header[], body?: Body): string {
  const all: Header[] = [
    ...headers,
    ...(body ? [['Content-Type', body.type] as const] : []),
    ['Content-Length', String(new TextEncoder().encode(body?.content ?? '').length)],
  ];
  const lines = [startLine, ...all.map(([name, value]) => `${name}: ${value}`)];
  return `${lines.map((line) => line.replace(/[\r\n]+/g, ' ')).join('\r\n')}\r\n\r\n${body?.content ?? ''}`;
}

export class IncomingMessage {
  readonly from: NameAddress;
  readonly to: NameAddress;
  readonly callId: string;
  readonly cseq: number;

  constructor(
    private readonly fields: (name: string) => string[],
    readonly body: string,
  ) {
    this.from = readNameAddress(this.header('from') ?? '');
    this.to = readNameAddress(this.header('to') ?? '');
    this.callId = this.header('call-id') ?? '';
    this.cseq = parseInt(this.header('cseq') ?? '', 10);
  }

  get fromTag(): string {
    return this.from.parameters.get('tag') ?? '';
  }

  get toTag(): string {
    return this.to.parameters.get('tag') ?? '';
  }

  get contact(): NameAddress | undefined {
    const [contact] = this.list('contact');
    return contact === undefined ? undefined : readNameAddress(contact);
  }

  get contentType(): string {
    return readParameterized(this.header('content-type') ?? '').value.toLowerCase();
  }

  /** The session description that the message carries, if any. */
  get sdp(): string | undefined {
    return this.contentType === SDP && this.body.trim() ? this.body : undefined;
  }

  /** Every field of a lower-case name, as received. */
  headers(name: string): string[] {
    const compact = COMPACT_NAMES[name];
    return compact ? [...this.fields(name), ...this.fields(compact)] : this.fields(name);
  }

  header(name: string): string | undefined {
    return this.headers(name)[0];
  }

  /** The comma-separated values of every field of that name. */
  list(name: string): string[] {
    return this.headers(name)
      .flatMap((value) => splitOutside(value, ','))
      .filter(Boolean);
  }

  /** Whether a list of tokens, such as Supported or Allow, has this one. */
  has(name: string, token: string): boolean {
    return this.list(name).some((value) => value.toLowerCase() === token.toLowerCase());
  }
}

export interface IncomingResponse extends IncomingMessage {
  status: number;
  reason: string;
}

export interface IncomingRequest extends IncomingMessage {
  method: string;
  uri: string;
  /** Identifies the transaction, and is shared by an INVITE and its CANCEL. */
  branch: string;
  /** Responds, and returns a function that sends the same response again. */
  reply(status: number, options?: ReplyOptions): () => void;
}

/** How a request ended. `oversized` says that the socket closed in a way that blames its size. */
export type Outcome =
  | { type: 'response'; response: IncomingResponse }
  | { type: 'timeout' }
  | { type: 'transport-error'; oversized: boolean };

/** The status that stands for an outcome (RFC 3261 §8.1.3.1). */
export function statusOf(outcome: Outcome): number {
  if (outcome.type === 'response') return outcome.response.status;
  if (outcome.type === 'timeout') return 408;
  return outcome.oversized ? 513 : 503;
}

export function succeeded(
  outcome: Outcome,
): outcome is Extract<Outcome, { type: 'response' }> & { success: true } {
  return statusOf(outcome) >= 200 && statusOf(outcome) < 300;
}
