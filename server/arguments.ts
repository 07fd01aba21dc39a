import { parseArgs, type ParseArgsConfig } from 'node:util';

export const USAGE = `Usage:
  triptych serve [--port 8080] [--host 127.0.0.1] [--config FILE] [--data-dir .triptych]
                 [--open] [--behind-proxy] [--public-url URL]
      Serves the app and a SIP proxy and registrar on one port. Port 0 takes any free port.
      Beyond loopback it serves HTTPS, and needs accounts or --open, which lets anyone take any name.

  triptych user add NAME | remove NAME | list [--config FILE] [--data-dir .triptych]
      Keeps the accounts. The password is asked for, or read from standard input.

  triptych focus --config FILE
      Runs the conference focus alone, behind another SIP server.

  triptych inspect FILE [--screens 3] [--json]
      Explains a CLUE document, and what a site with that many screens would show of it.

  triptych --help
  triptych --version
`;

export interface ServeFlags {
  port?: number;
  host?: string;
  config?: string;
  dataDir?: string;
  open?: boolean;
  behindProxy?: boolean;
  publicUrl?: string;
}

export type UserCommand = Pick<ServeFlags, 'config' | 'dataDir'> &
  ({ action: 'list' } | { action: 'add' | 'remove'; user: string });

export type Command =
  | { name: 'help' | 'version' }
  | ({ name: 'serve' } & ServeFlags)
  | ({ name: 'user' } & UserCommand)
  | { name: 'focus'; config?: string }
  | { name: 'inspect'; file: string; screens: number; json: boolean };

export class UsageError extends Error {}

const MAX_SCREENS = 64;
const text = { type: 'string' } as const;
const flag = { type: 'boolean' } as const;

export function parseCommand(args: string[]): Command {
  const [name, ...rest] = args;
  if (name === 'help' || args.includes('--help') || args.includes('-h')) return { name: 'help' };
  if (args.includes('--version') || name === '-v') return { name: 'version' };

  if (name === 'serve') {
    const { values, positionals } = parseFlags(rest, {
      port: text,
      host: text,
      config: text,
      'data-dir': text,
      open: flag,
      'behind-proxy': flag,
      'public-url': text,
    });
    if (positionals.length > 0) throw new UsageError(`Unexpected argument '${positionals[0]}'.`);
    if (values.host?.trim() === '') throw new UsageError('--host needs an address.');
    const port = values.port === undefined ? undefined : wholeNumber('--port', values.port, 0, 65535);
    const {
      host,
      config,
      open,
      'data-dir': dataDir,
      'behind-proxy': behindProxy,
      'public-url': publicUrl,
    } = values;
    return { name, port, host, config, dataDir, open, behindProxy, publicUrl };
  }
  if (name === 'user') {
    const { values, positionals } = parseFlags(rest, { config: text, 'data-dir': text });
    const [action, user, ...others] = positionals;
    const place = { config: values.config, dataDir: values['data-dir'] };
    if (action === 'list' && user === undefined) return { name, action, ...place };
    if ((action === 'add' || action === 'remove') && user !== undefined && others.length === 0)
      return { name, action, user, ...place };
    throw new UsageError('user takes add NAME, remove NAME or list. A password is never an argument.');
  }
  if (name === 'focus') {
    const { values, positionals } = parseFlags(rest, { config: text });
    if (positionals.length > 0) throw new UsageError(`Unexpected argument '${positionals[0]}'.`);
    return { name, config: values.config };
  }
  if (name === 'inspect') {
    const { values, positionals } = parseFlags(rest, {
      screens: { type: 'string' },
      json: { type: 'boolean' },
    });
    const [file, ...others] = positionals;
    if (file === undefined || others.length > 0) throw new UsageError('inspect takes exactly one FILE.');
    const screens = wholeNumber('--screens', values.screens ?? '3', 1, MAX_SCREENS);
    return { name, file, screens, json: values.json ?? false };
  }
  throw new UsageError(name === undefined ? 'Name a command.' : `Unknown command '${name}'.`);
}

function parseFlags<Options extends ParseArgsConfig['options']>(args: string[], options: Options) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/ To specify a positional.*/s, ''));
  }
}

function wholeNumber(flag: string, text: string, min: number, max: number): number {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new UsageError(`${flag} must be a whole number from ${min} to ${max}, not '${text}'.`);
}
