import { randomBytes } from 'node:crypto';
import { parseAddress, split } from './syntax';

export type Header = readonly [name: string, value: string];

interface Content {
  /** In order and as written, without Content-Length, which is always derived from the body. */
  readonly headers: readonly Header[];
  readonly body: Buffer;
}

export interface SipRequest extends Content {
  readonly kind: 'request';
  readonly method: string;
  readonly uri: string;
}

export interface SipResponse extends Content {
  readonly kind: 'response';
  readonly status: number;
  readonly reason: string;
}

export type SipMessage = SipRequest | SipResponse;
type HasHeaders = Pick<Content, 'headers'>;

/** RFC 3261 §7.3.3. Only the names that the proxy reads; the rest pass through as written. */
const COMPACT = new Map([
  ['f', 'from'],
  ['i', 'call-id'],
  ['l', 'content-length'],
  ['m', 'contact'],
  ['t', 'to'],
  ['v', 'via'],
]);

export function canonicalName(name: string): string {
  const lower = name.toLowerCase();
  return COMPACT.get(lower) ?? lower;
}

export function rows(message: HasHeaders, ...names: string[]): Header[] {
  const wanted = names.map(canonicalName);
  return message.headers.filter(([name]) => wanted.includes(canonicalName(name)));
}

export function header(message: HasHeaders, name: string): string | undefined {
  return rows(message, name)[0]?.[1];
}

/** The values of a list header, whether on one row or on several (§7.3.1). */
export function values(message: HasHeaders, name: string): string[] {
  return rows(message, name).flatMap(([, value]) => split(value, ','));
}

/** A copy in which `name` has these values, in the place of its first row or else on top. */
export function withValues<M extends SipMessage>(message: M, name: string, list: readonly string[]): M {
  const wanted = canonicalName(name);
  const isWanted = ([other]: Header) => canonicalName(other) === wanted;
  const place = Math.max(0, message.headers.findIndex(isWanted));
  const others = message.headers.filter((row) => !isWanted(row));
  return { ...message, headers: others.toSpliced(place, 0, ...list.map((value): Header => [name, value])) };
}

export function withTopValue<M extends SipMessage>(message: M, name: string, value: string): M {
  return withValues(message, name, [value, ...values(message, name)]);
}

export function tagOf(message: HasHeaders, name: 'From' | 'To'): string | undefined {
  return parseAddress(header(message, name) ?? '').params.get('tag') ?? undefined;
}

export function cseqOf(message: HasHeaders): { number: number; method: string } {
  const [number, method = ''] = (header(message, 'CSeq') ?? '').split(/\s+/);
  return { number: Number(number), method };
}

export function randomToken(): string {
  return randomBytes(8).toString('hex');
}

const REASONS = {
  100: 'Trying',
  200: 'OK',
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  416: 'Unsupported URI Scheme',
  420: 'Bad Extension',
  480: 'Temporarily Unavailable',
  481: 'Call/Transaction Does Not Exist',
  483: 'Too Many Hops',
  487: 'Request Terminated',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  505: 'Version Not Supported',
  513: 'Message Too Large',
} as const;

export type OwnStatus = keyof typeof REASONS;

/** §8.2.6. Copes with a malformed request, since that is answered too. */
export function respondTo(
  request: HasHeaders,
  status: OwnStatus,
  extra: readonly Header[] = [],
): SipResponse {
  const copied = rows(request, 'Via', 'From', 'To', 'Call-ID', 'CSeq').map(([name, value]): Header => {
    const params = value.slice(value.lastIndexOf('>') + 1);
    const needsTag = status > 100 && canonicalName(name) === 'to' && !/;\s*tag\s*=/i.test(params);
    return [name, needsTag ? `${value};tag=${randomToken()}` : value];
  });
  const headers = [...copied, ...extra];
  return { kind: 'response', status, reason: REASONS[status], headers, body: Buffer.alloc(0) };
}

/** Thrown to answer the request in hand with an error; the message goes into a Warning (§20.43). */
export class Refusal extends Error {
  constructor(
    readonly status: OwnStatus,
    message: string,
    private readonly headers: readonly Header[] = [],
  ) {
    super(message);
  }

  responseTo(request: HasHeaders): SipResponse {
    return respondTo(request, this.status, [['Warning', `399 triptych "${this.message}"`], ...this.headers]);
  }
}

/** The server implements no extension that a request could demand (§8.2.2.3, §16.3 step 5). */
export function refuseExtensions(request: SipRequest, name: 'Require' | 'Proxy-Require'): void {
  const demanded = values(request, name);
  if (demanded.length > 0) {
    throw new Refusal(420, `${name} names an unsupported extension`, [['Unsupported', demanded.join(', ')]]);
  }
}
