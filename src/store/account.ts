import { create } from 'zustand';
import { userFromName } from '../sip/address';
import { UserAgent } from '../sip/agent';
import { readGrant, type Grant } from '../sip/grant';
import { fetchConfig, type Config } from './config';
import { guestPass } from './guest';
import { notify } from './notices';
import { useProfile } from './profile';
import {
  loadAccount,
  savedLogin,
  savedUser,
  saveLogin,
  saveServer,
  saveUser,
  type Login,
} from './saved-account';
import type { SettingsFault } from './settings';
import { until } from './until';
import { claimFreeUser, claimUser, guestUser, type Claim } from './user-claim';

export type Registration = UserAgent['registration'] | { type: 'failed'; reason: 'no-config' };

export interface Account {
  config: Config | null;
  user: string;
  registration: Registration;
  /** What the server is offered if it asks. */
  proof: 'none' | 'password' | 'guest-link';
  /** Whether the server has put off this sign-in, as after too many wrong passwords. */
  delayed: boolean;
  grant: Grant;
}

export interface SignIn extends Login {
  user: string;
  /** Whether the browser is to keep the password. */
  remember: boolean;
}

const TYPING_PAUSE_MS = 500;
const CONFIG_RETRY_MS = 5000;
const REGISTRATION_WAIT_MS = 10_000;
const NO_GRANT: Grant = { relays: [] };

export const useAccount = create<Account>(() => ({
  config: null,
  user: '',
  registration: { type: 'offline' },
  proof: 'none',
  delayed: false,
  grant: NO_GRANT,
}));

let agent: UserAgent | null = null;
let identity: { wanted: string; claim: Claim } | null = null;
/** Who this tab has chosen to be on the present server, with the password if it was typed here. */
let chosen: { user: string; login?: Login } | undefined;
/** Whether the agent is for another server or password than the present one. */
let outdated = false;
let renaming = Promise.resolve();
let typing: ReturnType<typeof setTimeout> | undefined;
let owner: { adopt(agent: UserAgent, config: Config): void; isBusy(): boolean } | undefined;

export const displayName = (): string => useProfile.getState().name.trim() || useAccount.getState().user;

const report = (fault: SettingsFault | undefined) => fault && notify({ type: 'settings', fault });

/** Someone with an account uses it, even on a guest's link. */
function passInUse() {
  const { parameters } = useProfile.getState();
  return (parameters.user ?? chosen) ? undefined : guestPass(parameters);
}

function register(): void {
  const { config, user } = useAccount.getState();
  if (!config) return;
  outdated = false;
  agent?.removeAllListeners().registrar.removeAllListeners('response');
  agent?.stop();
  const { webSocket, domain } = config;
  const pass = passInUse();
  const login = pass ?? chosen?.login ?? savedLogin(config, user);
  // Triptych's server keeps its hashes under the name in lower case.
  const authUser = login?.authUser ?? (config.accounts ? user.toLowerCase() : undefined);
  agent = new UserAgent({
    webSocket,
    domain,
    user,
    name: displayName(),
    password: login?.password,
    authUser,
  });
  agent.on('registration', (registration) => useAccount.setState({ registration }));
  agent.registrar.on('response', (response) => {
    if (response.status < 300) useAccount.setState({ grant: readGrant(response) });
    useAccount.setState({ delayed: response.status === 503 });
  });
  owner?.adopt(agent, config);
  const proof = pass ? 'guest-link' : login ? 'password' : 'none';
  useAccount.setState({ registration: { type: 'registering' }, proof, delayed: false, grant: NO_GRANT });
  agent.start();
}

/** Makes the address follow the name. It stays as it is during a call, which a new agent would drop. */
export function followName(): Promise<void> {
  clearTimeout(typing);
  return (renaming = renaming.then(async () => {
    const { name, parameters } = useProfile.getState();
    const fixed = parameters.user ?? chosen?.user ?? passInUse()?.user;
    const wanted = fixed ?? (userFromName(name) || guestUser());
    const same = wanted === identity?.wanted && (fixed === undefined || fixed === identity.claim.user);
    if (owner?.isBusy() || (same && !outdated)) return agent?.setName(displayName());
    if (same) return register();
    const claim = await (fixed ? claimUser : claimFreeUser)(wanted);
    if (owner?.isBusy()) return claim.release();
    identity?.claim.release();
    identity = { wanted, claim };
    useAccount.setState({ user: claim.user });
    register();
  }));
}

function become(next: typeof chosen): void {
  chosen = next;
  outdated = true;
  void followName();
}

function connectTo(config: Config): void {
  const user = useProfile.getState().parameters.user ? undefined : savedUser(config);
  useAccount.setState({ config });
  become(user === undefined ? undefined : { user });
}

async function loadConfig(): Promise<void> {
  const config = await fetchConfig();
  // The settings page may have named a server meanwhile.
  if (useAccount.getState().config) return;
  if (config) return connectTo(config);
  useAccount.setState({ registration: { type: 'failed', reason: 'no-config' } });
  setTimeout(() => void loadConfig(), CONFIG_RETRY_MS);
}

export function startAccount(calls: NonNullable<typeof owner>): void {
  owner = calls;
  const { saved, fault } = loadAccount();
  if (fault !== 'unavailable') report(fault);
  // A guest's link is for this site's own server.
  if (saved.server && !passInUse()) connectTo(saved.server);
  else void followName().then(loadConfig);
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

export function signIn({ user: typed, remember, ...login }: SignIn): void {
  const { config } = useAccount.getState();
  if (!config) return;
  const { user: linked } = useProfile.getState().parameters;
  const user = linked ?? typed;
  const fault = saveLogin(config, user, remember && login.password ? login : undefined);
  if (!linked) saveUser(config, user);
  if (remember) report(fault);
  become({ user, login: login.password ? login : undefined });
}

/** Also deletes the saved password. */
export function signOut(): void {
  const { config, user } = useAccount.getState();
  if (!config) return;
  saveLogin(config, user, undefined);
  if (savedUser(config) === user) saveUser(config, undefined);
  become(undefined);
}

/** Moves to a server of the person's choice, or without one back to the site's own. */
export function chooseServer(server: Config | undefined): void {
  report(saveServer(server));
  if (server) return connectTo(server);
  agent?.removeAllListeners().stop();
  chosen = undefined;
  useAccount.setState({
    config: null,
    registration: { type: 'registering' },
    proof: 'none',
    grant: NO_GRANT,
  });
  void loadConfig();
}

/** For a new media connection. The relays' credentials came with the last registration, so nothing is waited for. */
export function iceSettings() {
  const current = () => {
    const { config, grant } = useAccount.getState();
    return [...(config?.iceServers ?? []), ...grant.relays];
  };
  const iceTransportPolicy = useAccount.getState().config?.iceTransportPolicy;
  return { iceServers: current(), iceTransportPolicy, currentIceServers: current };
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
