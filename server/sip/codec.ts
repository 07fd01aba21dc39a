import { isUtf8 } from 'node:buffer';
import {
  canonicalName,
  cseqOf,
  header,
  Refusal,
  rows,
  values,
  type Header,
  type SipMessage,
} from './message';
import { parseAddress, parseUri, parseVia, SipSyntaxError } from './syntax';

export const MAX_MESSAGE_BYTES = 128 * 1024;
const MAX_HEAD_BYTES = 16 * 1024;

export type Parsed =
  | { ok: true; message: SipMessage }
  /** `headers` are those that could be read, so that the sender can match the refusal to its request. */
  | { ok: false; refusal: Refusal; headers: Header[]; answerable: boolean };

const TOKEN = /^[\w.!%*+`'~-]+$/;

/** Reads the one SIP message in a WebSocket message (RFC 7118 §5). Never throws on bad input. */
export function parseMessage(data: Buffer): Parsed {
  const { head, rest } = splitHead(data);
  const [startLine = '', ...lines] = head.toString('utf8', 0, MAX_HEAD_BYTES).split(/\r?\n/);
  const { headers, intact } = readHeaders(lines);
  try {
    if (data.length > MAX_MESSAGE_BYTES) throw new Refusal(513, `The limit is ${MAX_MESSAGE_BYTES} bytes`);
    if (head.length > MAX_HEAD_BYTES)
      throw new Refusal(513, `Headers are limited to ${MAX_HEAD_BYTES} bytes`);
    const start = readStartLine(startLine);
    if (!isUtf8(head)) throw new SipSyntaxError('Headers must be UTF-8');
    if (!intact) throw new SipSyntaxError('Malformed header line');
    if (!rest) throw new SipSyntaxError('No empty line after the headers');
    const message: SipMessage = {
      ...start,
      headers: headers.filter(([name]) => canonicalName(name) !== 'content-length'),
      body: readBody(headers, rest),
    };
    validate(message);
    return { ok: true, message };
  } catch (error) {
    const refusal = error instanceof SipSyntaxError ? new Refusal(400, error.message) : error;
    if (!(refusal instanceof Refusal)) throw error;
    return { ok: false, refusal, headers, answerable: !/^(SIP\/|ACK )/i.test(startLine) };
  }
}

export function serializeMessage(message: SipMessage): Buffer {
  const lines = [
    message.kind === 'request'
      ? `${message.method} ${message.uri} SIP/2.0`
      : `SIP/2.0 ${message.status} ${message.reason}`,
    ...message.headers.map(([name, value]) => `${name}: ${value}`),
    `Content-Length: ${message.body.length}`,
  ];
  return Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`), message.body]);
}

function splitHead(data: Buffer): { head: Buffer; rest?: Buffer } {
  // Latin-1 keeps character and byte offsets equal.
  const text = data.toString('latin1');
  // RFC 3261 §7.5: line ends before the start line are ignored.
  const start = Math.max(0, text.search(/[^\r\n]/));
  const gap = /\r?\n\r?\n/.exec(text.slice(start));
  if (!gap) return { head: data.subarray(start) };
  const end = start + gap.index;
  return { head: data.subarray(start, end), rest: data.subarray(end + gap[0].length) };
}

function readStartLine(line: string) {
  const [, status, reason = ''] = /^SIP\/2\.0 ([1-6]\d\d)(?: ([^\r]*))?$/i.exec(line) ?? [];
  if (status) return { kind: 'response', status: Number(status), reason } as const;
  const [, method = '', uri, version] = /^(\S+) ([a-z][a-z\d+.-]*:\S+) SIP\/(\d+\.\d+)$/i.exec(line) ?? [];
  if (!uri || !TOKEN.test(method)) throw new SipSyntaxError('The first line is not a SIP request line');
  if (version !== '2.0') throw new Refusal(505, 'Only SIP/2.0 is supported');
  return { kind: 'request', method, uri } as const;
}

function readHeaders(lines: string[]): { headers: Header[]; intact: boolean } {
  const unfolded: string[] = [];
  for (const line of lines.filter(Boolean)) {
    // §7.3.1: a line that starts with white space continues the one before.
    unfolded.push(/^[ \t]/.test(line) ? `${unfolded.pop() ?? ''} ${line.trimStart()}` : line);
  }
  const headers = unfolded.flatMap((line): Header[] => {
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(0, colon)).trimEnd();
    // A lone CR could pass for a line end at the next hop.
    return TOKEN.test(name) && !line.includes('\r') ? [[name, line.slice(colon + 1).trim()]] : [];
  });
  return { headers, intact: headers.length === unfolded.length };
}

/** §18.3: bytes beyond Content-Length are discarded, and too few are an error. */
function readBody(headers: Header[], rest: Buffer): Buffer {
  const [length, ...others] = new Set(rows({ headers }, 'Content-Length').map(([, value]) => value));
  if (length === undefined) return rest;
  if (others.length > 0 || !/^\d+$/.test(length)) throw new SipSyntaxError('Malformed Content-Length');
  if (Number(length) > rest.length) throw new SipSyntaxError('The body is shorter than Content-Length');
  return rest.subarray(0, Number(length));
}

/** §16.3 step 1: only what the proxy itself relies on has to be well-formed. */
function validate(message: SipMessage): void {
  for (const name of ['From', 'To', 'Call-ID', 'CSeq']) {
    if (rows(message, name).length !== 1 || !header(message, name)) {
      throw new SipSyntaxError(`Exactly one ${name} header is needed`);
    }
  }
  parseVia(values(message, 'Via')[0] ?? '');
  parseAddress(header(message, 'From') ?? '');
  parseAddress(header(message, 'To') ?? '');
  if (!/^\d{1,10}\s+\S+$/.test(header(message, 'CSeq') ?? '')) throw new SipSyntaxError('Malformed CSeq');
  if (message.kind === 'response') return;
  parseUri(message.uri);
  if (cseqOf(message).method !== message.method) throw new SipSyntaxError('CSeq names another method');
  if (!/^\d{1,9}$/.test(header(message, 'Max-Forwards') ?? '70')) {
    throw new SipSyntaxError('Malformed Max-Forwards');
  }
}
