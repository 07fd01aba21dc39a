/** How someone without an account is named, and signs in to one conference. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

export const GUEST_PREFIX = 'guest-';
const DIGITS = 16;
const GUEST_USER = new RegExp(`^${GUEST_PREFIX}[\\da-f]{${DIGITS}}$`);

export const isGuestUser = (user: string): boolean => GUEST_USER.test(user);

/** The name follows from a secret of the guest's own, so that no other holder of the link can take it. */
export function guestUserOf(secret: string): string {
  return GUEST_PREFIX + bytesToHex(sha256(utf8ToBytes(secret))).slice(0, DIGITS);
}

/** The digest user name. The password is the conference's guest key. */
export function guestLogin(conference: string, secret: string): string {
  return `${encodeURIComponent(conference.toLowerCase())}/${secret}`;
}

export function readGuestLogin(login: string): { conference: string; user: string } | undefined {
  const [, conference, secret] = /^([^/]+)\/(\w+)$/.exec(login) ?? [];
  try {
    return conference && secret
      ? { conference: decodeURIComponent(conference), user: guestUserOf(secret) }
      : undefined;
  } catch {
    return undefined;
  }
}
