/** What someone who has signed in may send. */
import { readNameAddress } from '../../src/sip/header';
import { ANONYMOUS_DOMAIN } from '../../src/sip/identity';
import { header, Refusal, tagOf, values, type SipRequest } from '../sip/message';
import { canonicalUser, parseAddress, parseUri } from '../sip/syntax';

export interface Principal {
  user: string;
  /** Set for a guest: the user part of the one conference that it may reach. */
  conference?: string;
}

/** The one kind of REFER that makes the focus call nobody: it raises a hand, or lifts the host's mute. */
const OWN_MARK = /^<sip:[\w.%-]+@[\w.:-]+;(hand|voice)=\w+;method=UPDATE>$/;

export function enforceRules(request: SipRequest, { user, conference }: Principal, domain: string): void {
  const names = (text: string, wanted: string): boolean => {
    const uri = parseUri(text);
    return uri?.host === domain && canonicalUser(uri) === wanted;
  };
  if (request.method === 'REGISTER') {
    if (!names(addressIn(request, 'To'), user))
      throw new Refusal(403, 'That address belongs to another user');
    return;
  }
  // Within a dialog, From repeats whatever address was called (RFC 3261 §12.2.1.1).
  if (!tagOf(request, 'To')) {
    const from = addressIn(request, 'From');
    const uri = parseUri(from);
    const anonymous = uri?.host === ANONYMOUS_DOMAIN && canonicalUser(uri) === 'anonymous';
    if (!names(from, user) && !anonymous) throw new Refusal(403, 'From names another user');
    if (conference !== undefined && (anonymous || values(request, 'Privacy').length > 0)) {
      throw new Refusal(403, 'A guest cannot be anonymous');
    }
  }
  const refers = request.method === 'REFER' && !OWN_MARK.test(values(request, 'Refer-To').join());
  if (conference !== undefined && (refers || !names(request.uri, conference))) {
    throw new Refusal(403, 'A guest can only take part in the conference of the link');
  }
}

/** A value that two parsers read differently could pass here as one user and be shown as another. */
function addressIn(request: SipRequest, name: 'From' | 'To'): string {
  const value = header(request, name) ?? '';
  const { uri } = parseAddress(value);
  if (uri !== readNameAddress(value).uri) throw new Refusal(400, `${name} is ambiguous`);
  return uri;
}
