import { isLoopback } from './access';
import { loadConfig } from './config';
import { createLogger, surviveFaults } from './log';
import { serve } from './serve';

/** Runs the server until a signal stops it. Flags outrank the configuration file. */
export async function serveCommand(flags: { port?: number; host?: string; config?: string }): Promise<void> {
  const config = await loadConfig(flags.config);
  const { port = config.port, host = config.host } = flags;
  const logger = createLogger(config.logLevel);
  const server = await serve({ port, host, config, logger });
  surviveFaults(logger);

  // The handlers stay: under npm, Ctrl+C arrives twice, and the second must not cut the shutdown short.
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve);
  });
  if (!isLoopback(host))
    logger.warn({ host }, 'anyone who can reach this address can register under any name');
  process.stdout.write(`Triptych is running at ${server.url}/\nOpen it in two tabs. Ctrl+C stops it.\n`);
  await stopped;
  await server.close();
}
