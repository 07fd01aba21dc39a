import { create } from 'zustand';
import { userFromName } from '../sip/address';
import { UserAgent } from '../sip/agent';
import { fetchConfig, type Config } from './config';
import { useProfile } from './profile';
import { until } from './until';
import { claimFreeUser, claimUser, guestUser, type Claim } from './user-claim';

export type Registration = UserAgent['registration'] | { type: 'failed'; reason: 'no-config' };

export interface Account {
  config: Config | null;
  user: string;
  registration: Registration;
  passwordTried: boolean;
}

const TYPING_PAUSE_MS = 500;
const CONFIG_RETRY_MS = 5000;
const REGISTRATION_WAIT_MS = 10_000;

export const useAccount = create<Account>(() => ({
  config: null,
  user: '',
  registration: { type: 'offline' },
  passwordTried: false,
}));

let agent: UserAgent | null = null;
let identity: { wanted: string; claim: Claim } | null = null;
let renaming = Promise.resolve();
let typing: ReturnType<typeof setTimeout> | undefined;
let owner: { adopt(agent: UserAgent, config: Config): void; isBusy(): boolean } | undefined;

export const displayName = (): string => useProfile.getState().name.trim() || useAccount.getState().user;

function register(credentials?: { password: string; authUser?: string }): void {
  const { config, user } = useAccount.getState();
  if (!config) return;
  agent?.removeAllListeners();
  agent?.stop();
  const { webSocket, domain } = config;
  agent = new UserAgent({ webSocket, domain, user, name: displayName(), ...credentials });
  agent.on('registration', (registration) => useAccount.setState({ registration }));
  owner?.adopt(agent, config);
  useAccount.setState({ registration: { type: 'registering' }, passwordTried: Boolean(credentials) });
  agent.start();
}

/** Makes the address follow the name. It stays as it is during a call, which a new agent would drop. */
export function followName(): Promise<void> {
  clearTimeout(typing);
  return (renaming = renaming.then(async () => {
    const { name, parameters } = useProfile.getState();
    const wanted = parameters.user ?? (userFromName(name) || guestUser());
    if (wanted === identity?.wanted || owner?.isBusy()) return agent?.setName(displayName());
    const claim = await (parameters.user ? claimUser : claimFreeUser)(wanted);
    if (owner?.isBusy()) return claim.release();
    identity?.claim.release();
    identity = { wanted, claim };
    useAccount.setState({ user: claim.user });
    register();
  }));
}

async function loadConfig(): Promise<void> {
  const config = await fetchConfig();
  if (config) {
    useAccount.setState({ config });
    return register();
  }
  useAccount.setState({ registration: { type: 'failed', reason: 'no-config' } });
  setTimeout(() => void loadConfig(), CONFIG_RETRY_MS);
}

export function startAccount(calls: NonNullable<typeof owner>): void {
  owner = calls;
  void followName().then(loadConfig);
  useProfile.subscribe((now, before) => {
    if (now.name === before.name) return;
    clearTimeout(typing);
    typing = setTimeout(() => void followName(), TYPING_PAUSE_MS);
  });
}

export function wakeAccount(): void {
  agent?.wake();
}

export function stopAccount(): void {
  agent?.stop();
}

/** The password lives in the agent alone, and goes with it. */
export function signIn(password: string, authUser: string): void {
  register({ password, authUser: authUser.trim() || undefined });
}

/** Waits for a registration under way, or for a server that may come back. */
export async function whenRegistered(): Promise<{ agent: UserAgent; config: Config } | null> {
  await followName();
  const decided = ({ registration: r }: Account) =>
    r.type === 'registered' ||
    (r.type === 'failed' && (r.reason === 'credentials' || r.reason === 'refused'));
  await until(useAccount, decided, REGISTRATION_WAIT_MS);
  const { config, registration } = useAccount.getState();
  return agent && config && registration.type === 'registered' ? { agent, config } : null;
}
