import { version } from '../package.json';
import { parseCommand, USAGE, UsageError, type Command } from './arguments';

/** Each command loads only its own code. */
async function run(command: Command): Promise<void> {
  switch (command.name) {
    case 'help':
      return print(USAGE);
    case 'version':
      return print(version);
    case 'serve':
      return (await import('./serve-command')).serveCommand(command);
    case 'focus':
      return (await import('./focus-command')).focusCommand(command);
    case 'user': {
      const said = await (await import('./accounts/user-command')).userCommand(command);
      return said ? print(said) : undefined;
    }
    case 'inspect': {
      const { inspect } = await import('./inspect/index');
      return print(await inspect(command.file, { screens: command.screens, json: command.json }));
    }
  }
}

function print(text: string): void {
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** Sets the exit code and never calls `process.exit`, which would cut off output to a pipe. */
export async function main(args: string[]): Promise<void> {
  // A reader such as `head` may stop early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    await run(parseCommand(args));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(`triptych: ${message}\n${error instanceof UsageError ? `\n${USAGE}` : ''}`);
    process.exitCode = 1;
  }
}
