export interface Claim {
  user: string;
  release(): void;
}

const GUEST_KEY = 'triptych.guest';

export const randomDigits = (): string => String(1000 + Math.floor(Math.random() * 9000));

let guest: string | undefined;

/** The user of a tab without a name. It survives a reload, so that a copied link stays good. */
export function guestUser(): string {
  return (guest ??= keptInTab(GUEST_KEY, `guest-${randomDigits()}`));
}

/** What this tab kept under the key before a reload, or else `fresh`, which it keeps from now on. */
export function keptInTab(key: string, fresh: string): string {
  try {
    const value = sessionStorage.getItem(key) ?? fresh;
    sessionStorage.setItem(key, value);
    return value;
  } catch {
    // Without storage it lasts until the reload.
    return fresh;
  }
}

function lock(user: string, mode: LockMode): Promise<Claim | null> {
  return new Promise((resolve, reject) => {
    navigator.locks
      .request(`triptych.user.${user}`, { mode, ifAvailable: true }, (granted) =>
        granted ? new Promise<void>((release) => resolve({ user, release })) : resolve(null),
      )
      .catch(reject);
  });
}

/** Takes a user name that no other tab of this browser has: `ann`, else `ann-2`, and so on. */
export async function claimFreeUser(wanted: string): Promise<Claim> {
  try {
    for (let n = 1; ; n++) {
      const claim = await lock(n === 1 ? wanted : `${wanted}-${n}`, 'exclusive');
      if (claim) return claim;
    }
  } catch {
    // Insecure pages have no Web Locks, so chance has to keep the tabs apart.
    return { user: `${wanted}-${randomDigits()}`, release: () => undefined };
  }
}

/** Takes exactly this user name. Other tabs may ask for it too, but will not pick it by themselves. */
export async function claimUser(user: string): Promise<Claim> {
  return (await lock(user, 'shared').catch(() => null)) ?? { user, release: () => undefined };
}
