import { type Party, partyOf } from './address';
import { readNameAddress, writeNameAddress } from './header';
import type { Identity } from './host';
import type { IncomingMessage } from './message';

export const ANONYMOUS_DOMAIN = 'anonymous.invalid';

/** RFC 3323 §4.1.1.3 and RFC 3325 §9.3: the network learns who we are, and withholds it. */
export function anonymousIdentity(uri: string): Identity {
  return {
    uri: `sip:anonymous@${ANONYMOUS_DOMAIN}`,
    name: 'Anonymous',
    headers: [
      ['Privacy', 'id'],
      ['P-Preferred-Identity', writeNameAddress(uri)],
    ],
  };
}

/** Who the network says sent the message (RFC 3325), if it says. */
export function assertedParty(message: IncomingMessage): Party | undefined {
  const identities = message.list('p-asserted-identity').map(readNameAddress);
  const identity = identities.find(({ uri }) => /^sips?:/i.test(uri)) ?? identities[0];
  return identity && partyOf(identity);
}

/** Who sent a request: the asserted identity, or else From. */
export function senderOf(request: IncomingMessage): Party {
  const asserted = assertedParty(request);
  if (!asserted) return partyOf(request.from);
  return asserted.name === asserted.user ? partyOf({ uri: asserted.uri, name: request.from.name }) : asserted;
}

/** Whether the sender asks that others do not learn who it is. */
export function asksPrivacy(message: IncomingMessage): boolean {
  const levels = message.headers('privacy').flatMap((value) => value.toLowerCase().split(/\s*[;,]\s*/));
  return (
    ['id', 'user', 'header'].some((level) => levels.includes(level)) ||
    message.from.uri.includes(ANONYMOUS_DOMAIN)
  );
}
