/** The parts of header values that a proxy has to understand (RFC 3261 §25.1). */

export class SipSyntaxError extends Error {}

/** Names are in lower case; values are as written, and null for a flag. */
export type Params = Map<string, string | null>;

export interface SipUri {
  scheme: 'sip' | 'sips';
  /** Unescaped; empty when the URI names a host only. */
  user: string;
  host: string;
  port: number | undefined;
  params: Params;
}

export interface Address {
  uri: string;
  params: Params;
}

/** Splits at separators that are outside quoted strings and angle brackets. */
export function split(text: string, separator: ',' | ';'): string[] {
  const parts: string[] = [];
  let start = 0;
  let closer: '"' | '>' | undefined;
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (closer === '"' && char === '\\') i++;
    else if (closer) closer = char === closer ? undefined : closer;
    else if (char === '"') closer = '"';
    else if (char === '<') closer = '>';
    else if (char === separator) {
      parts.push(text.slice(start, i));
      start = i + 1;
    }
  }
  parts.push(text.slice(start));
  return parts.map((part) => part.trim()).filter(Boolean);
}

function parseParams(text: string): Params {
  const params: Params = new Map();
  for (const param of split(text, ';')) {
    const equals = param.indexOf('=');
    if (equals < 0) params.set(param.toLowerCase(), null);
    else params.set(param.slice(0, equals).trim().toLowerCase(), param.slice(equals + 1).trim());
  }
  return params;
}

export function formatAddress({ uri, params }: Address): string {
  const written = [...params].map(([name, value]) => (value === null ? `;${name}` : `;${name}=${value}`));
  return `<${uri}>${written.join('')}`;
}

/** A From, To, Contact or Route value. Without brackets, parameters belong to the header (§20.10). */
export function parseAddress(text: string): Address {
  const afterName = text.replace(/^\s*"(?:[^"\\]|\\.)*"/s, '').trim();
  const match = /^[^<";]*<([^<>]*)>(.*)$/s.exec(afterName) ?? /^([^<>";]*)(;.*)?$/s.exec(afterName);
  const uri = match?.[1]?.trim();
  if (!uri || !/^[a-z][a-z\d+.-]*:\S+$/i.test(uri)) throw new SipSyntaxError('Malformed address');
  return { uri, params: parseParams(match?.[2] ?? '') };
}

const SIP_URI = /^(sips?):(?:([^@\s]+)@)?(\[[\da-f:.]+\]|[\w.-]+)(?::(\d{1,5}))?(;[^?\s]*)?(?:\?\S*)?$/i;

/** Undefined for a URI of another scheme. */
export function parseUri(text: string): SipUri | undefined {
  if (!/^sips?:/i.test(text)) return undefined;
  const [, scheme, userInfo = '', host, port, params = ''] = SIP_URI.exec(text) ?? [];
  if (!scheme || !host) throw new SipSyntaxError('Malformed SIP URI');
  return {
    scheme: scheme.length === 4 ? 'sips' : 'sip',
    user: unescapeUser(userInfo.split(':')[0] ?? ''),
    host: host.toLowerCase(),
    port: port === undefined ? undefined : Number(port),
    params: parseParams(params),
  };
}

function unescapeUser(user: string): string {
  try {
    return decodeURIComponent(user);
  } catch {
    throw new SipSyntaxError('Malformed escape in a SIP URI');
  }
}

/** People type names, so unlike in §19.1.4 "Bob" and "bob" are one user. */
export function canonicalUser(uri: SipUri): string {
  return uri.user.normalize('NFC').toLowerCase();
}

/** Parameters are left out: clients add `ob` and the like to the Contact of a dialog. */
export function endpointOf(uri: SipUri): string {
  return `${uri.user}@${uri.host}:${uri.port ?? ''}`;
}

/** §19.1.4: a parameter that only one URI has is ignored, except for these. */
const SIGNIFICANT_PARAMS = ['transport', 'user', 'ttl', 'method', 'maddr'];

export function sameUri(a: SipUri, b: SipUri): boolean {
  const shared = [...a.params.keys()].filter((name) => b.params.has(name));
  return (
    a.scheme === b.scheme &&
    endpointOf(a) === endpointOf(b) &&
    [...SIGNIFICANT_PARAMS, ...shared].every(
      (name) => a.params.get(name)?.toLowerCase() === b.params.get(name)?.toLowerCase(),
    )
  );
}

export function parseVia(text: string): { sentBy: string; branch: string } {
  const [, sentBy, params = ''] = /^SIP\s*\/\s*2\.0\s*\/\s*[\w-]+\s+([^;\s][^;]*)(;.*)?$/is.exec(text) ?? [];
  const branch = parseParams(params).get('branch');
  if (!sentBy || !branch) throw new SipSyntaxError('Via needs a sender and a branch');
  return { sentBy: sentBy.trim().toLowerCase(), branch };
}
