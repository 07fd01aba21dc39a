import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { GUEST_PREFIX } from '../../src/conference/guest';
import type { UserCommand } from '../arguments';
import { isFocusUser } from '../focus/names';
import { configFor } from './command-config';
import { hashesOf } from './digest';
import { accountsFile, changeAccounts, readAccounts } from './file';

const PASSWORD_LENGTH = { min: 8, max: 256 };

/** Returns what to print. */
export async function userCommand(command: UserCommand, ask = readPassword): Promise<string> {
  const { dataDir, domain } = await configFor(command);
  const file = accountsFile(dataDir);
  if (command.action === 'list') return [...(readAccounts(file)?.users.keys() ?? [])].sort().join('\n');

  const user = command.user.toLowerCase();
  if (command.action === 'remove') {
    await changeAccounts(file, domain, ({ users }) => {
      if (!users.delete(user)) throw new Error(`${file} has no user ${user}.`);
    });
    return `Removed ${user} from ${file}.`;
  }

  if (!/^[\w.!~*'()+-]{1,64}$/.test(user)) {
    throw new Error('A user name is up to 64 letters and digits, without spaces or @, such as boardroom.');
  }
  if (isFocusUser(user) || user.startsWith(GUEST_PREFIX)) {
    throw new Error(`The name ${user} is reserved for conferences and their guests.`);
  }
  const password = await ask(user);
  const { min, max } = PASSWORD_LENGTH;
  if (password.length < min || password.length > max || /\p{Cc}/u.test(password)) {
    throw new Error(`A password is one line of ${min} to ${max} characters.`);
  }
  let known = false;
  await changeAccounts(file, domain, ({ realm, users }) => {
    known = users.has(user);
    users.set(user, hashesOf(user, realm, password));
  });
  return known ? `Changed the password of ${user} in ${file}.` : `Added ${user} to ${file}.`;
}

async function readPassword(user: string): Promise<string> {
  const { stdin, stderr } = process;
  if (!stdin.isTTY) return (await text(stdin)).replace(/^\uFEFF|\r?\n$/g, '');
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: stdin, output: unseen, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    stderr.write(prompt);
    const line = await lines.next();
    stderr.write('\n');
    if (line.done) throw new Error('No password was given.');
    return line.value;
  };
  try {
    const password = await ask(`Password for ${user}: `);
    if (password !== (await ask('Again: '))) throw new Error('The two passwords differ.');
    return password;
  } finally {
    terminal.close();
  }
}
