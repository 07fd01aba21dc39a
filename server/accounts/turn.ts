import { createHmac } from 'node:crypto';
import { ICE_SERVER } from '../../src/sip/grant';
import { quote } from '../../src/sip/header';
import type { Header } from '../sip/message';
import type { AccessConfig } from './config';

/** Credentials that coturn checks against its `static-auth-secret`, with no list of users. */
export function turnHeaders(
  { urls, secret, ttl }: NonNullable<AccessConfig['turn']>,
  user: string,
): Header[] {
  const username = `${Math.floor(Date.now() / 1000) + ttl}:${encodeURIComponent(user)}`;
  const credential = createHmac('sha1', secret).update(username).digest('base64');
  return [urls]
    .flat()
    .map((url) => [ICE_SERVER, `<${url}>;username=${quote(username)};credential=${quote(credential)}`]);
}
