import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import { WebSocket } from 'ws';
import { accessPolicy } from './access';
import { type Config, loadConfig } from './config';
import { Connections } from './connections';
import { FloorService } from './floor/service';
import { Focus } from './focus/focus';
import { createWeriftEngine } from './focus/media/werift-engine';
import { pathOf, refuseUpgrade, reply } from './http';
import { createLogger, surviveFaults } from './log';
import { mediaAddresses } from './media-addresses';
import { createFocusMetrics } from './metrics';
import { listenFailure } from './serve';
import { operatorsCertificate } from './tls';

export interface RunningFocus {
  /** Of `/healthz` and `/metrics`, without a trailing slash. */
  url: string;
  close(): Promise<void>;
}

/** Longer than a stopping agent keeps its socket for the last BYEs. */
const EXIT_MS = 2500;

const NOT_REGISTERED = {
  credentials: 'the SIP server refused focus.account or focus.password',
  unreachable: 'the SIP server at focus.webSocket cannot be reached',
  refused: 'the SIP server refused the registration',
};

/** A focus behind a SIP server of the operator's, with its own port for floor control and monitoring. */
export async function startFocus(config: Config, logger: Logger): Promise<RunningFocus> {
  const { host, domain, barred, media, tls, focus: settings } = config;
  if (!settings) throw new Error('focus.webSocket: must name the SIP server that this focus connects to');

  // No page is served here, so nobody could be asked to accept a generated certificate.
  if (tls === 'generated') throw new Error('tls: a focus needs a certificate that browsers trust');

  const http = tls ? createSecureServer(await operatorsCertificate(tls)) : createServer();
  const secure = tls ? 's' : '';
  await once(http.listen(config.port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const advice = listenFailure(error, host, config.port).replace(/--(port|host)/, 'the key "$1"');
    throw new Error(advice, { cause: error });
  });
  const { address, port } = http.address() as AddressInfo;
  const addresses = mediaAddresses(address, media.announcedAddress);
  const authority = (name: string) => `${isIPv6(name) ? `[${name}]` : name}:${port}`;
  const {
    floorUrl = `ws${secure}://${authority(media.announcedAddress ?? addresses.at(-1) ?? address)}/bfcp`,
  } = settings;

  const floors = new FloorService(logger);
  const engine = await createWeriftEngine({ addresses, ...media, logger });
  const focus = new Focus({
    server: {
      webSocket: settings.webSocket,
      authUser: settings.account,
      password: settings.password,
      connect: (url) =>
        new WebSocket(url, 'sip').on('error', ({ message }) =>
          logger.warn({ cause: message }, 'SIP WebSocket error'),
        ),
    },
    domain,
    barred,
    limits: config.limits,
    engine,
    floors,
    floorUri: () => floorUrl,
    logger,
  });
  const { agent } = focus;
  agent.on('registration', (state) => {
    if (state.type === 'failed') logger.error(NOT_REGISTERED[state.reason]);
    else logger.info(state.type);
  });

  const metrics = createFocusMetrics(focus);
  const access = accessPolicy(address, [...config.allowedOrigins, floorUrl.replace(/^ws/, 'http')]);
  const connections = new Connections(config.limits);
  http.on('error', (err) => logger.error({ err }, 'HTTP server error'));
  http.on('request', (request: IncomingMessage, response: ServerResponse) => {
    const state = agent.registration;
    if (!access.allowsHost(request.headers.host)) reply(response, 403, 'Unknown host name.');
    else if (pathOf(request) === '/metrics') {
      metrics.metrics().then(
        (text) => reply(response, 200, text, metrics.contentType),
        (error: unknown) => reply(response, 500, String(error)),
      );
    } else if (pathOf(request) !== '/healthz') reply(response, 404, 'A focus serves no pages.');
    else if (state.type === 'registered') reply(response, 200, 'ok');
    else reply(response, 503, state.type === 'failed' ? NOT_REGISTERED[state.reason] : state.type);
  });
  http.on('upgrade', (request, socket, head) => {
    const { host, origin } = request.headers;
    const crowded = connections.admit(socket, request.socket.remoteAddress);
    if (crowded) refuseUpgrade(socket, 503, crowded);
    else if (pathOf(request) !== '/bfcp') refuseUpgrade(socket, 404, 'No WebSocket is here.');
    else if (access.allowsHost(host) && access.allowsOrigin(origin, host))
      floors.accept(request, socket, head);
    else {
      logger.warn({ host, origin }, 'WebSocket refused');
      refuseUpgrade(socket, 403, 'Pages of that origin may not connect. Add it to allowedOrigins.');
    }
  });

  return {
    url: `http${secure}://${authority(address)}`,
    async close() {
      const closed = once(http.close(), 'close');
      http.closeAllConnections();
      // Sites rejoin the moment that they get the BYE, and must by then be sent to another focus.
      agent.stop();
      focus.close();
      await Promise.all([floors.close(), engine.close(), closed]);
    },
  };
}

/** Runs the focus until a signal stops it. */
export async function focusCommand(flags: { config?: string }): Promise<void> {
  if (flags.config === undefined) throw new Error('triptych focus needs --config FILE');
  const config = await loadConfig(flags.config);
  const logger = createLogger(config.logLevel);
  const focus = await startFocus(config, logger);
  surviveFaults(logger);
  const stopped = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, resolve);
  });
  process.stdout.write(`The focus is running at ${focus.url}/\n`);
  await stopped;
  await focus.close();
  // A transaction that was under way would keep the process for half a minute.
  setTimeout(() => process.exit(), EXIT_MS).unref();
}
