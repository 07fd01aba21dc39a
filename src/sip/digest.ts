import { type Header, readPairs, splitOutside } from './header';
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

/** Answers the first challenge that can be met. */
export function authorize(
  credentials: Credentials,
  request: Pick<OutgoingRequest, 'method' | 'uri' | 'body'>,
  challenges: readonly Challenge[],
): Header | null {
  for (const { field, parameters } of challenges) {
    const value = md5Authorization(credentials, request, parameters);
    if (value) return [field, value];
  }
  return null;
}
