/** The accounts file: digest hashes, and never a password. */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { z } from 'zod';
import type { Hashes } from './digest';

export interface Accounts {
  /** Part of every hash, so it stays as it is when the SIP domain changes. */
  realm: string;
  users: Map<string, Hashes>;
}

const LOCK_TRIES = 100;
const LOCK_PAUSE_MS = 30;

const hex = (digits: number) => z.string().regex(new RegExp(`^[\\da-f]{${digits}}$`), 'is not a hash');
const Stored = z.strictObject({
  version: z.literal(1, 'must be 1, the only version that this release reads'),
  realm: z.string().min(1),
  users: z.array(z.strictObject({ name: z.string(), 'SHA-256': hex(64), MD5: hex(32) })),
});

export const accountsFile = (dataDir: string): string => join(dataDir, 'accounts.json');
const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code;

/** Undefined where there is no file. */
export function readAccounts(file: string): Accounts | undefined {
  try {
    const { realm, users } = Stored.parse(JSON.parse(readFileSync(file, 'utf8')));
    return { realm, users: new Map(users.map(({ name, ...hashes }) => [name, hashes])) };
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    const [issue] = error instanceof z.ZodError ? error.issues : [];
    // The JSON parser's own message would quote the file.
    const other = error instanceof SyntaxError ? 'not valid JSON' : (error as Error).message;
    const cause = issue ? `${z.core.toDotPath(issue.path) || 'top level'}: ${issue.message}` : other;
    throw new Error(`${file}: ${cause}`, { cause: error });
  }
}

/** The next version is written beside the file and then renamed. While it exists, other writers wait. */
export async function changeAccounts(
  file: string,
  realm: string,
  change: (accounts: Accounts) => void,
): Promise<void> {
  const next = `${file}.new`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  for (let tries = 1; !createAlone(next); tries++) {
    if (tries === LOCK_TRIES)
      throw new Error(`Another command is changing the accounts. If not, delete ${next}.`);
    await setTimeout(LOCK_PAUSE_MS);
  }
  try {
    const accounts = readAccounts(file) ?? { realm, users: new Map<string, Hashes>() };
    change(accounts);
    const users = [...accounts.users].map(([name, hashes]) => ({ name, ...hashes }));
    const text = JSON.stringify({ version: 1, realm: accounts.realm, users }, null, 2);
    writeFileSync(next, `${text}\n`, { flush: true });
    renameSync(next, file);
  } catch (error) {
    rmSync(next, { force: true });
    throw error;
  }
}

function createAlone(file: string): boolean {
  try {
    writeFileSync(file, '', { flag: 'wx', mode: 0o600 });
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

/**
 * Gives the accounts as they are on disk now. A file that is damaged or deleted later leaves the last good
 * ones in force, and never opens the server.
 */
export function followAccounts(file: string, onFault: (error: unknown) => void): () => Accounts | undefined {
  const stamp = (): string => {
    try {
      const { ino, size, ctimeMs } = statSync(file, { throwIfNoEntry: false }) ?? {};
      return `${ino} ${size} ${ctimeMs}`;
    } catch (error) {
      return String(codeOf(error));
    }
  };
  let seen = stamp();
  let accounts = readAccounts(file);
  return () => {
    const now = stamp();
    if (now === seen) return accounts;
    seen = now;
    try {
      accounts = readAccounts(file) ?? accounts;
    } catch (error) {
      onFault(error);
    }
    return accounts;
  };
}
