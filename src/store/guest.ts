import { guestLogin, guestUserOf } from '../conference/guest';
import { parseAddress, userOf } from '../sip/address';
import { randomToken } from '../sip/header';
import type { UrlParameters } from './url-parameters';
import { keptInTab } from './user-claim';

const SECRET_KEY = 'triptych.guest-secret';
let secret: string | undefined;

/** The account that a guest's link amounts to. A reload keeps the name, and with it the place in a locked conference. */
export function guestPass({ call, guest }: UrlParameters) {
  const address = parseAddress(call ?? '', 'localhost');
  if (!guest || !address.ok) return undefined;
  secret ??= keptInTab(SECRET_KEY, randomToken(26));
  return { user: guestUserOf(secret), authUser: guestLogin(userOf(address.uri), secret), password: guest };
}
