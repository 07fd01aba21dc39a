/** Recent calls, saved in this browser. */
import * as z from 'zod/mini';
import { create } from 'zustand';
import { partnerOf } from '../call/state';
import { userOf } from '../sip/address';
import { useAccount } from './account';
import { currentPhone, useCall } from './call';
import { inDemoRoom } from './demo';
import { useProfile } from './profile';

const KEY = 'triptych.recent';
const VERSION = 1;
const MAX_CALLS = 20;

const Entry = z.looseObject({
  uri: z.string(),
  name: z.string(),
  way: z.enum(['out', 'in', 'missed']),
  at: z.number(),
});
const Saved = z.looseObject({ version: z.literal(VERSION), calls: z.array(Entry) });

export type RecentCall = z.infer<typeof Entry>;

/** Newest first. */
export const useRecent = create<{ calls: readonly RecentCall[] }>(() => ({ calls: [] }));

/** Each fixed user has a list. Anyone else may get a new address on each visit, and keeps the one list. */
function ownKey(): string {
  const { user, proof } = useAccount.getState();
  const fixed = useProfile.getState().parameters.user ?? (proof === 'password' ? user : undefined);
  return fixed === undefined ? KEY : `${KEY}.${fixed}`;
}

/** Starts from what is saved now, which another tab may have changed. What cannot be read is left alone. */
function update(change?: (calls: RecentCall[]) => RecentCall[]): void {
  let calls: RecentCall[] = [];
  try {
    const text = localStorage.getItem(ownKey());
    const saved = text === null ? { version: VERSION, calls } : Saved.parse(JSON.parse(text));
    calls = change?.(saved.calls).slice(0, MAX_CALLS) ?? saved.calls;
    if (change) localStorage.setItem(ownKey(), JSON.stringify({ ...saved, calls }));
  } catch {
    // The list is a convenience, and no call depends on it.
  }
  useRecent.setState({ calls });
}

export const clearRecent = (): void => update(() => []);

export function rememberCalls(): void {
  update();
  useAccount.subscribe(
    ({ user, proof }, before) => (user !== before.user || proof !== before.proof) && update(),
  );
  let current: RecentCall | undefined;
  useCall.subscribe(({ line }) => {
    const state = line.type === 'call' && !inDemoRoom() ? line.state : undefined;
    const [ended, uri] = [current, state && partnerOf(state)];
    if (ended && ended.uri !== uri) {
      current = undefined;
      update((calls) => [ended, ...calls.filter((each) => each.uri !== ended.uri)]);
    }
    if (!state || !uri) return;
    // Neither an unnamed conference nor a caller who withheld the address can be called again.
    if (/^(conf-|conference-factory$)/.test(userOf(uri)) || uri.endsWith('.invalid')) return;
    const incoming = state.phase.type === 'ringing' ? 'missed' : 'in';
    const way = current?.way !== 'in' && currentPhone()?.call?.session.isCaller ? 'out' : incoming;
    current = {
      uri,
      name: state.remote.name,
      way,
      at: current?.at ?? Date.now(),
    };
  });
}
