/** The proxy's part in RFC 3325: it asserts who sends a message, and withholds that where asked. */
import type { Flow } from './flow';
import { header, type SipMessage, values, withValues } from './message';
import { canonicalUser, parseAddress, parseUri } from './syntax';

const ASSERTED = 'P-Asserted-Identity';
const PREFERRED = 'P-Preferred-Identity';

/** `users` are those registered on the source. Only a trusted source may assert for itself. */
export function assertIdentity<M extends SipMessage>(
  message: M,
  source: Flow,
  users: readonly string[],
  domain: string,
): M {
  const claims = [
    ...values(message, PREFERRED),
    header(message, message.kind === 'request' ? 'From' : 'To') ?? '',
  ];
  const plain = withValues(message, PREFERRED, []);
  if (source.trusted) return plain;
  const claim = claims.find((value) => {
    const uri = parseUri(parseAddress(value).uri);
    return uri?.host === domain && users.includes(canonicalUser(uri));
  });
  const [user] = users;
  const fallback = user === undefined ? [] : [`<sip:${encodeURIComponent(user)}@${domain}>`];
  const asserted = claim?.includes('>') ? [nameAndUri(claim)] : fallback;
  return withValues(plain, ASSERTED, asserted);
}

/** Written anew, so that nothing after the URI that was checked can be taken for the identity. */
function nameAndUri(claim: string): string {
  const [name] = /^(?:"(?:[^"\\]|\\.)*"|[^<"]*)/s.exec(claim) ?? [''];
  return `${name.trim()} <${parseAddress(claim).uri}>`.trim();
}

/** RFC 3325 §7: a private identity does not leave the trust domain. */
export function withholdIdentity<M extends SipMessage>(message: M, target: Flow): M {
  const isPrivate = /\bid\b/i.test(values(message, 'Privacy').join());
  return isPrivate && !target.trusted ? withValues(message, ASSERTED, []) : message;
}
