import { isIPv6 } from 'node:net';

export const FREE_GUESSES = { pair: 5, address: 20, user: 20 };
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 5 * 60_000;
const FORGET_MS = 60 * 60_000;
const MAX_ENTRIES = 50_000;

interface Failures {
  count: number;
  at: number;
}

/** One subscriber has a whole IPv6 /64. */
function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => parseInt(group, 16))
    .join(':');
}

/** Keeps the newest entries only. */
function remember<T>(map: Map<string, T>, key: string, value: T): void {
  map.delete(key);
  map.set(key, value);
  const [oldest] = map.keys();
  if (map.size > MAX_ENTRIES && oldest !== undefined) map.delete(oldest);
}

/** Slows password guessing. Only an address that has guessed wrong ever waits, so nobody is locked out from afar. */
export class Throttle {
  private readonly failures = new Map<string, Failures>();
  /** The users who have signed in from an address, whom a neighbour's guesses at other names do not delay. */
  private readonly proven = new Map<string, true>();

  secondsToWait(user: string, address: string): number {
    const keys = keysOf(user, address);
    const hunted = this.recent(keys.user).count >= FREE_GUESSES.user;
    const known = this.proven.has(keys.pair);
    const own = this.wait(keys.pair, hunted && !known ? 1 : FREE_GUESSES.pair);
    return Math.ceil(Math.max(0, own, known ? 0 : this.wait(keys.address, FREE_GUESSES.address)) / 1000);
  }

  failed(user: string, address: string): void {
    for (const key of Object.values(keysOf(user, address))) {
      remember(this.failures, key, { count: this.recent(key).count + 1, at: Date.now() });
    }
  }

  succeeded(user: string, address: string): void {
    const { pair } = keysOf(user, address);
    this.failures.delete(pair);
    remember(this.proven, pair, true);
  }

  private recent(key: string): Failures {
    const failures = this.failures.get(key);
    return failures && Date.now() - failures.at < FORGET_MS ? failures : { count: 0, at: 0 };
  }

  private wait(key: string, free: number): number {
    const { count, at } = this.recent(key);
    return count < free
      ? 0
      : at + Math.min(FIRST_WAIT_MS * 2 ** (count - free), LONGEST_WAIT_MS) - Date.now();
  }
}

function keysOf(user: string, address: string) {
  const [name, network] = [user.slice(0, 64), networkOf(address)];
  return { pair: `pair ${network} ${name}`, address: `address ${network}`, user: `user ${name}` };
}
