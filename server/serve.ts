import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Logger } from 'pino';
import { exposureOf } from './accounts/exposure';
import { appFiles } from './app-files';
import { parseConfig, type ConfigInput } from './config';
import { refuseUpgrade, reply } from './http';
import { createService } from './service';

export interface ServeOptions {
  /** 0 takes any free port. */
  port: number;
  /** By default the configuration's, which is loopback unless it says otherwise. */
  host?: string;
  config?: ConfigInput;
  /** By default the package's own build. */
  appDir?: string;
  /** Without one the server is silent. */
  logger?: Logger;
}

export interface RunningServer {
  /** Without a trailing slash. */
  url: string;
  port: number;
  close(): Promise<void>;
}

const BUILT_APP = import.meta.url.endsWith('.ts') ? '../dist/app' : '../app';

/** Starts the app, the SIP proxy and the registrar on one port. */
export async function serve(options: ServeOptions): Promise<RunningServer> {
  const config = parseConfig(options.config ?? {});
  const { host = config.host, appDir = fileURLToPath(new URL(BUILT_APP, import.meta.url)), logger } = options;
  const app = appFiles(appDir);

  const { open, certificate, knows } = await exposureOf(config, host);
  if (open) logger?.warn({ host }, 'anyone who can reach this server can register under any name');
  const secure = certificate !== undefined;

  const http = certificate ? createSecureServer(certificate) : createServer();
  // Beyond the WebSockets, there is room for pages that load and for refusals to be sent.
  http.maxConnections = 2 * config.limits.connections + 100;
  const starting: RequestListener = (_, response) => reply(response, 503, 'The server is starting.');
  http.on('request', starting);
  try {
    await once(http.listen(options.port, host), 'listening');
  } catch (error) {
    throw new Error(listenFailure(error as NodeJS.ErrnoException, host, options.port), { cause: error });
  }
  // The bound address, since any host name may stand for loopback.
  const { address, port } = http.address() as AddressInfo;
  const service = await createService({ host: address, port: () => port, secure, knows, config, logger });

  http.off('request', starting);
  http.on('error', (error) => logger?.error({ err: error }, 'HTTP server error'));
  http.on('request', (request, response) => {
    try {
      service.handleRequest(request, response, () => app(request, response));
    } catch (error) {
      logger?.error({ err: error }, 'HTTP request failed');
      if (response.headersSent) response.destroy();
      else reply(response, 500, 'The request could not be handled.');
    }
  });
  http.on('upgrade', (request, socket, head) => {
    if (!service.handleUpgrade(request, socket, head)) refuseUpgrade(socket, 404, 'No WebSocket is here.');
  });

  const shutDown = async () => {
    const closed = once(http.close(), 'close');
    http.closeAllConnections();
    await Promise.all([service.close(), closed]);
  };
  let closing: Promise<void> | undefined;
  return {
    url: `${secure ? 'https' : 'http'}://${hostInUrl(address)}:${port}`,
    port,
    close: () => (closing ??= shutDown()),
  };
}

function hostInUrl(address: string): string {
  if (address === '0.0.0.0' || address === '::') return 'localhost';
  return isIPv6(address) ? `[${address}]` : address;
}

export function listenFailure(error: NodeJS.ErrnoException, host: string, port: number): string {
  switch (error.code) {
    case 'EADDRINUSE':
      return `Port ${port} on ${host} is already in use. Stop the program that has it, or choose another with --port.`;
    case 'EACCES':
      return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `${host} is not an address of this machine. Choose another with --host.`;
    default:
      return `Cannot listen on ${host} port ${port}: ${error.message}`;
  }
}
