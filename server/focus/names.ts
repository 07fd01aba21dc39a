/** The user names that belong to the focus. */

export const FACTORY = 'conference-factory';
/** Anyone who calls such a name creates the conference if need be. */
export const NAMED_PREFIX = 'meet-';
/** The factory makes these, each with a name that cannot be guessed. */
export const AD_HOC_PREFIX = 'conf-';

export function isFocusUser(user: string): boolean {
  return user === FACTORY || user.startsWith(NAMED_PREFIX) || user.startsWith(AD_HOC_PREFIX);
}
