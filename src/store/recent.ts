/** Recent calls, saved in this browser. */
import * as z from 'zod/mini';
import { create } from 'zustand';
import { partnerOf } from '../call/state';
import { userOf } from '../sip/address';
import { useAccount, type Account } from './account';
import { currentPhone, useCall } from './call';
import { inDemoRoom } from './demo';
import { useProfile } from './profile';

const KEY = 'triptych.recent';
const VERSION = 1;
const MAX_CALLS = 30;

const Entry = z.looseObject({
  owner: z.string(),
  uri: z.string(),
  name: z.string(),
  way: z.enum(['out', 'in', 'missed']),
  at: z.number(),
});
const Saved = z.looseObject({ version: z.literal(VERSION), calls: z.array(Entry) });

export type RecentCall = z.infer<typeof Entry>;

/** Newest first, of every user of this browser. */
export const useRecent = create<{ calls: readonly RecentCall[] }>(() => ({ calls: [] }));

/** Whose list it is. Someone without a fixed user gets a new address on each visit, and keeps one list. */
export const ownerOf = ({ user, proof }: Account): string =>
  useProfile.getState().parameters.user || proof === 'password' ? user : '';

/** Starts from what is saved now, which another tab may have changed. What cannot be read is left alone. */
function update(change?: (calls: RecentCall[]) => RecentCall[]): void {
  try {
    const text = localStorage.getItem(KEY);
    const saved = text === null ? { version: VERSION, calls: [] } : Saved.parse(JSON.parse(text));
    const calls = change?.(saved.calls).slice(0, MAX_CALLS) ?? saved.calls;
    useRecent.setState({ calls });
    if (change) localStorage.setItem(KEY, JSON.stringify({ ...saved, calls }));
  } catch {
    // The list is a convenience, and no call depends on it.
  }
}

export function clearRecent(): void {
  const own = ownerOf(useAccount.getState());
  update((calls) => calls.filter(({ owner }) => owner !== own));
}

export function rememberCalls(): void {
  update();
  let current: RecentCall | undefined;
  useCall.subscribe(({ line }) => {
    const state = line.type === 'call' && !inDemoRoom() ? line.state : undefined;
    const [ended, uri] = [current, state && partnerOf(state)];
    if (ended && ended.uri !== uri) {
      current = undefined;
      update((calls) => [
        ended,
        ...calls.filter((each) => each.owner !== ended.owner || each.uri !== ended.uri),
      ]);
    }
    if (!state || !uri) return;
    // Neither an unnamed conference nor a caller who withheld the address can be called again.
    if (/^(conf-|conference-factory$)/.test(userOf(uri)) || uri.endsWith('.invalid')) return;
    const incoming = state.phase.type === 'ringing' ? 'missed' : 'in';
    const way = current?.way !== 'in' && currentPhone()?.call?.session.isCaller ? 'out' : incoming;
    current = {
      owner: ownerOf(useAccount.getState()),
      uri,
      name: state.remote.name,
      way,
      at: current?.at ?? Date.now(),
    };
  });
}
