import { configFor } from './accounts/command-config';
import type { ServeFlags } from './arguments';
import { createLogger, surviveFaults } from './log';
import { serve } from './serve';

/** Runs the server until a signal stops it. Flags outrank the configuration file. */
export async function serveCommand(flags: ServeFlags): Promise<void> {
  const config = await configFor(flags);
  const { port, host } = config;
  const logger = createLogger(config.logLevel);
  const server = await serve({ port, host, config, logger });
  surviveFaults(logger);

  // The handlers stay: under npm, Ctrl+C arrives twice, and the second must not cut the shutdown short.
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve);
  });
  process.stdout.write(
    `Triptych is running at ${config.publicUrl?.replace(/\/$/, '') ?? server.url}/\nOpen it in two tabs. Ctrl+C stops it.\n`,
  );
  await stopped;
  await server.close();
}
