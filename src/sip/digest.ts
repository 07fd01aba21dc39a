import { sha256, sha512_256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { type Header, quote, randomToken, readPairs, splitOutside } from './header';
import type { IncomingResponse, OutgoingRequest } from './message';
import { type Credentials, md5Authorization } from './stack';

export interface Challenge {
  /** The header field that answers it. */
  field: 'Authorization' | 'Proxy-Authorization';
  parameters: ReadonlyMap<string, string>;
}

/** The digest challenges of a 401 or 407, the server's first choice first (RFC 3261 §22). */
export function challengesOf(response: IncomingResponse): Challenge[] {
  if (response.status !== 401 && response.status !== 407) return [];
  const field = response.status === 401 ? 'Authorization' : 'Proxy-Authorization';
  return response
    .headers(response.status === 401 ? 'www-authenticate' : 'proxy-authenticate')
    .filter((value) => /^digest\s/i.test(value))
    .map((value) => ({ field, parameters: readPairs(splitOutside(value.slice('Digest'.length), ',')) }));
}

const HASHES = new Map<string, (bytes: Uint8Array) => Uint8Array>([
  ['SHA-256', sha256],
  ['SHA-512-256', sha512_256],
]);

/** RFC 8760, with the arithmetic of RFC 7616 §3.4. */
function sha2Authorization(
  { username, password }: Credentials,
  { method, uri, body }: Pick<OutgoingRequest, 'method' | 'uri' | 'body'>,
  challenge: ReadonlyMap<string, string>,
): string | null {
  const { realm, nonce, opaque, algorithm = '', qop: offered = 'auth' } = Object.fromEntries(challenge);
  const digest = HASHES.get(algorithm.toUpperCase().replace(/-SESS$/, ''));
  const qop = ['auth', 'auth-int'].find((each) => splitOutside(offered, ',').includes(each));
  if (!digest || !qop || realm === undefined || nonce === undefined) return null;

  const hash = (...parts: string[]): string => bytesToHex(digest(utf8ToBytes(parts.join(':'))));
  const [cnonce, count] = [randomToken(), '00000001'];
  const secret = hash(username, realm, password);
  const key = /-sess$/i.test(algorithm) ? hash(secret, nonce, cnonce) : secret;
  const subject = qop === 'auth' ? hash(method, uri) : hash(method, uri, hash(body?.content ?? ''));
  const response = hash(key, nonce, count, cnonce, qop, subject);
  const quoted = Object.entries({ username, realm, nonce, uri, response, cnonce, ...(opaque && { opaque }) });
  const fields = quoted.map(([name, value]) => `${name}=${quote(value)}`).join(', ');
  return `Digest ${fields}, algorithm=${algorithm}, qop=${qop}, nc=${count}`;
}

/** Answers the first challenge that can be met. */
export function authorize(
  credentials: Credentials,
  request: Pick<OutgoingRequest, 'method' | 'uri' | 'body'>,
  challenges: readonly Challenge[],
): Header | null {
  for (const { field, parameters } of challenges) {
    const value =
      sha2Authorization(credentials, request, parameters) ??
      md5Authorization(credentials, request, parameters);
    if (value) return [field, value];
  }
  return null;
}
