/** What a registrar may hand out in its 200, so that it is renewed with the registration. */
import { readNameAddress } from './header';
import type { IncomingMessage } from './message';

export const ICE_SERVER = 'Ice-Server';
export const ACCESS_TOKEN = 'Access-Token';

export interface Grant {
  relays: { urls: string; username: string; credential: string }[];
  /** Stands for the user in HTTP requests to the same server. Only a server with accounts gives one. */
  token?: string;
}

export function readGrant(response: IncomingMessage): Grant {
  const relays = response.list(ICE_SERVER.toLowerCase()).flatMap((value) => {
    const { uri: urls, parameters } = readNameAddress(value);
    const [username, credential] = [parameters.get('username'), parameters.get('credential')];
    return /^turns?:\S+$/.test(urls) && username && credential ? [{ urls, username, credential }] : [];
  });
  return { relays, token: response.header(ACCESS_TOKEN.toLowerCase()) };
}
