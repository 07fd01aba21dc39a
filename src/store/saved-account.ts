/** The SIP server of the person's own choice, and what they asked this browser to remember of signing in. */
import * as z from 'zod/mini';
import { Config } from './config';
import type { SettingsFault } from './settings';

export const ACCOUNT_KEY = 'triptych.account';
const VERSION = 1;

const Login = z.object({ password: z.string(), authUser: z.optional(z.string()) });
export type Login = z.infer<typeof Login>;

const Saved = z.looseObject({
  version: z.literal(VERSION),
  /** Takes the place of config.json. Only the settings page writes it, and no link can. */
  server: z.optional(Config),
  /** Who last signed in, by server. */
  users: z.record(z.string(), z.string()),
  /** By server and user, so that a password is never offered to another. */
  logins: z.record(z.string(), Login),
});
type Saved = z.infer<typeof Saved>;
type Server = Pick<Config, 'webSocket' | 'domain'>;

const serverKey = ({ webSocket, domain }: Server): string => `${webSocket} ${domain}`;
const loginKey = (server: Server, user: string): string => `${serverKey(server)} ${user.toLowerCase()}`;

export function loadAccount(): { saved: Saved; fault?: SettingsFault } {
  const saved: Saved = { version: VERSION, users: {}, logins: {} };
  let fault: SettingsFault = 'unavailable';
  try {
    const text = localStorage.getItem(ACCOUNT_KEY);
    if (text === null) return { saved };
    fault = 'damaged';
    const data: unknown = JSON.parse(text);
    if (z.object({ version: z.number() }).parse(data).version > VERSION) return { saved, fault: 'newer' };
    return { saved: Saved.parse(data) };
  } catch {
    return { saved, fault };
  }
}

/** Changes what is saved now, which another tab may have changed. Returns why it could not. */
function change(edit: (saved: Saved) => Partial<Saved>): SettingsFault | undefined {
  const { saved, fault } = loadAccount();
  if (fault === 'newer') return fault;
  try {
    if (fault === 'damaged')
      localStorage.setItem(`${ACCOUNT_KEY}.damaged`, localStorage.getItem(ACCOUNT_KEY) ?? '');
    localStorage.setItem(ACCOUNT_KEY, JSON.stringify({ ...saved, ...edit(saved) }));
    return undefined;
  } catch {
    return 'unavailable';
  }
}

function withEntry<T>(record: Record<string, T>, key: string, value: T | undefined): Record<string, T> {
  const others = Object.entries(record).filter(([other]) => other !== key);
  return Object.fromEntries(value === undefined ? others : [...others, [key, value]]);
}

export const savedUser = (server: Server): string | undefined => loadAccount().saved.users[serverKey(server)];
export const savedLogin = (server: Server, user: string): Login | undefined =>
  loadAccount().saved.logins[loginKey(server, user)];

export const saveServer = (server: Config | undefined) => change(() => ({ server }));
export const saveUser = (server: Server, user: string | undefined) =>
  change(({ users }) => ({ users: withEntry(users, serverKey(server), user) }));
export const saveLogin = (server: Server, user: string, login: Login | undefined) =>
  change(({ logins }) => ({ logins: withEntry(logins, loginKey(server, user), login) }));
