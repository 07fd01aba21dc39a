/** The server's side of digest authentication (RFC 3261 §22, RFC 8760). */
import { createHash, timingSafeEqual } from 'node:crypto';
import { quote, readPairs, splitOutside } from '../../src/sip/header';
import { rows, type SipRequest } from '../sip/message';

/** In order of preference (RFC 8760 §2.3). JsSIP reads only the last challenge, and knows only MD5. */
export const ALGORITHMS = ['SHA-256', 'MD5'] as const;
type Algorithm = (typeof ALGORITHMS)[number];

/** H(user:realm:password) for each algorithm. */
export type Hashes = Record<Algorithm, string>;

const hash = (algorithm: Algorithm, ...parts: string[]): string =>
  createHash(algorithm === 'MD5' ? 'md5' : 'sha256')
    .update(parts.join(':'))
    .digest('hex');

export function hashesOf(user: string, realm: string, password: string): Hashes {
  return { 'SHA-256': hash('SHA-256', user, realm, password), MD5: hash('MD5', user, realm, password) };
}

export function sameSecret(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(hash('SHA-256', a)), Buffer.from(hash('SHA-256', b)));
}

export function challenges(realm: string, nonce: string, stale: boolean): string[] {
  const common = `Digest realm=${quote(realm)}, nonce="${nonce}", qop="auth"${stale ? ', stale=true' : ''}`;
  return ALGORITHMS.map((algorithm) => `${common}, algorithm=${algorithm}`);
}

export type Answer = Partial<Record<string, string>>;

/** One answer only, so that a request cannot carry many guesses. */
export function answerIn(request: SipRequest, realm: string): Answer | undefined {
  return rows(request, 'Authorization', 'Proxy-Authorization')
    .filter(([, value]) => /^digest\s/i.test(value))
    .map(([, value]): Answer => Object.fromEntries(readPairs(splitOutside(value.slice(6), ','))))
    .find((answer) => answer.realm === realm);
}

export function proves(answer: Answer, method: string, hashes: Hashes): boolean {
  const { algorithm: named = 'MD5', uri = '', nonce = '', nc = '', cnonce = '', qop, response = '' } = answer;
  const algorithm = ALGORITHMS.find((each) => each === named.toUpperCase());
  if (!algorithm || qop !== 'auth') return false;
  const subject = hash(algorithm, method, uri);
  return sameSecret(
    response.toLowerCase(),
    hash(algorithm, hashes[algorithm], nonce, nc, cnonce, qop, subject),
  );
}
