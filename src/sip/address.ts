import { type NameAddress, readNameAddress } from './header';

/** Someone at the other end. */
export interface Party {
  uri: string;
  user: string;
  /** The display name, or else the user. */
  name: string;
}

export type ParsedAddress = { ok: true; uri: string } | { ok: false; reason: 'empty' | 'malformed' };

const MAX_ADDRESS_LENGTH = 512;
const HOST = /^(?:[a-z0-9](?:[a-z0-9.-]*[a-z0-9])?|\[[0-9a-f:.]+\])(?::\d{1,5})?$/;
const URI_PARAMETERS = /^(?:;[\w.!~*'()[\]/:&+$%=-]+)*$/;
const PHONE_SEPARATORS = /[\s().\p{Pd}\u2212/]/gu;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The user part of a SIP URI, escaped (RFC 3261 §19.1.2). */
export function escapeUser(user: string): string {
  return encodeURIComponent(user.replace(/\p{Cs}/gu, '')).replace(/%2B/g, '+');
}

/** The unescaped user of a SIP URI, or the number of a tel URI. */
export function userOf(uri: string): string {
  return decode((/^sips?:([^@:;]*)(?:[:;][^@]*)?@/i.exec(uri) ?? /^tel:([^;]*)/i.exec(uri))?.[1] ?? '');
}

/** The URI without parameters and in one spelling, so that equal addresses compare equal. */
export function addressOfRecord(uri: string): string {
  const user = userOf(uri).toLowerCase();
  if (/^tel:/i.test(uri)) return `tel:${user.replace(PHONE_SEPARATORS, '')}`;
  const host = /^sips?:(?:[^@]*@)?([^;?]*)/i.exec(uri)?.[1]?.toLowerCase();
  if (host === undefined) return uri;
  return user ? `sip:${escapeUser(user)}@${host}` : `sip:${host}`;
}

export function partyOf({ uri, name }: Pick<NameAddress, 'uri' | 'name'>): Party {
  const user = userOf(uri);
  return { uri, user, name: name || user || uri };
}

/** A SIP user name made of any text: "Zoë Müller" gives `zoë-müller`. */
export function userFromName(text: string): string {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}_.+]+/gu);
  return [...(words?.join('-') ?? '')].slice(0, 64).join('');
}

/** Reads an address as people type or paste it. A phone number becomes a SIP URI (RFC 3261 §19.1.6). */
export function parseAddress(text: string, domain: string): ParsedAddress {
  const malformed = { ok: false, reason: 'malformed' } as const;
  if (text.length > MAX_ADDRESS_LENGTH) return malformed;
  const typed = text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .trim();
  if (!typed) return { ok: false, reason: 'empty' };

  const bare = typed.includes('<') ? readNameAddress(typed).uri : typed.replace(/^["“']|["”',;]$/g, '');
  const [, scheme = '', rest = ''] = /^(?:(sips?|tel|mailto)\s*:\s*(?:\/\/)?)?(.*)$/is.exec(bare) ?? [];
  const [address = '', ...parameterList] = rest.split(';');
  const parameters = parameterList.map((parameter) => `;${parameter.trim()}`).join('');
  const [typedUser = '', typedHost = domain, ...surplus] = address.split('@').map((part) => part.trim());
  const host = typedHost.toLowerCase().replace(/\.$/, '');
  if (surplus.length > 0 || !HOST.test(host) || !URI_PARAMETERS.test(parameters)) return malformed;

  const number = decode(typedUser).replace('(0)', '').replace(PHONE_SEPARATORS, '');
  const isNumber = /^\+?[\d*#]+$/.test(number);
  if (scheme.toLowerCase() === 'tel' || (isNumber && !address.includes('@'))) {
    const phone = scheme.toLowerCase() === 'tel' || number.startsWith('+') ? ';user=phone' : '';
    return isNumber ? { ok: true, uri: `sip:${escapeUser(number)}${parameters}@${host}${phone}` } : malformed;
  }

  // Another server's users may differ by case alone, so only a bare name is put in lower case.
  const spaced = decode(typedUser).replace(/\s+/g, '-');
  const user = host === domain.toLowerCase() && !scheme ? spaced.toLowerCase() : spaced;
  if (!user || /[<>":\p{Cc}]/u.test(user)) return malformed;
  return { ok: true, uri: `sip:${escapeUser(user)}@${host}${parameters}` };
}
