import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { pino, type Logger } from 'pino';
import { createEntrance } from './accounts/entrance';
import { Anchor } from './anchor/anchor';
import { parseConfig, type ConfigInput } from './config';
import { Connections } from './connections';
import { createFleet } from './fleet';
import { FloorService } from './floor/service';
import { Focus } from './focus/focus';
import { createWeriftEngine } from './focus/media/werift-engine';
import { FACTORY } from './focus/names';
import { pathOf, refuseUpgrade, reply } from './http';
import { createMetrics } from './metrics';
import { mediaAddresses } from './media-addresses';
import { pipeTo } from './sip/pipe';
import { SipProxy } from './sip/proxy';
import { offersSip, SipWebSockets } from './sip/websocket';

export interface ServiceOptions {
  /** The address that the HTTP server listens on; it decides which pages may connect. */
  host: string;
  /** The port that it listens on, once it does. */
  port(): number;
  /** Whether it speaks TLS. */
  secure?: boolean;
  /** Whether a host name is the server's own. */
  knows?(name: string): boolean;
  config?: ConfigInput;
  logger?: Logger;
}

export interface Service {
  handleRequest: (request: IncomingMessage, response: ServerResponse, next: () => void) => void;
  /** False if the upgrade is for another path, and so was left alone. */
  handleUpgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => boolean;
  close(): Promise<void>;
}

const WRONG_HOST = 'This server does not answer to that host name. Add it to allowedOrigins.';
const WRONG_ORIGIN = 'Pages of that origin may not connect. Add it to allowedOrigins.';

/** Every route but the app's files, to be mounted on an HTTP server: ours, or Vite's in development. */
export async function createService(options: ServiceOptions): Promise<Service> {
  const config = parseConfig(options.config ?? {});
  const { domain, iceServers, iceTransportPolicy, barred, media, kiosks, limits } = config;
  const logger = options.logger ?? pino({ level: 'silent' }, { write() {} });
  const entrance = createEntrance(
    config,
    options,
    (name): string | undefined => focus.guestKey(name),
    logger,
  );
  const { access, doorkeeper, floorUri, sipPath } = entrance;
  const proxy = new SipProxy(domain, logger);
  proxy.limits = limits;
  proxy.gate = doorkeeper;
  const connections = new Connections(limits);
  const webSockets = new SipWebSockets(proxy, logger);
  const floors = new FloorService(logger);
  const engine = await createWeriftEngine({
    addresses: mediaAddresses(options.host, media.announcedAddress),
    ...media,
    logger,
  });
  const focus = new Focus({
    server: { webSocket: `ws://${domain}/sip`, connect: pipeTo(proxy) },
    domain,
    barred,
    limits,
    engine,
    floors,
    floorUri,
    logger,
  });
  const anchor = new Anchor(proxy, domain, logger);
  const metrics = createMetrics(proxy, focus);
  const fleet = createFleet(kiosks, (user, authorization) => doorkeeper.vouchesFor(user, authorization));
  const conferenceFactory = `sip:${FACTORY}@${domain}`;
  const deployment = () =>
    JSON.stringify({
      version: 1,
      webSocket: sipPath,
      domain,
      conferenceFactory,
      iceServers,
      iceTransportPolicy,
      accounts: doorkeeper.hasAccounts || undefined,
    });

  return {
    handleRequest(request, response, next) {
      response.setHeader('X-Content-Type-Options', 'nosniff');
      if (!access.allowsHost(request.headers.host)) return reply(response, 403, WRONG_HOST);
      if (request.method !== 'GET' && request.method !== 'HEAD') {
        return reply(response.setHeader('Allow', 'GET, HEAD'), 405, 'Only GET and HEAD are served.');
      }
      switch (pathOf(request)) {
        case '/config.json':
          return reply(response, 200, deployment(), 'application/json');
        case '/kiosk.json':
          return fleet.settings(request, response);
        case '/kiosk-pin':
          return fleet.checkPin(request, response);
        case '/healthz':
          return focus.agent.registration.type === 'registered'
            ? reply(response, 200, 'ok')
            : reply(response, 503, 'The conference service is not ready.');
        case '/metrics':
          return void metrics.metrics().then(
            (text) => reply(response, 200, text, metrics.contentType),
            (error: unknown) => reply(response, 500, String(error)),
          );
        case '/sip':
        case '/bfcp':
          return reply(response.setHeader('Upgrade', 'websocket'), 426, 'This is a WebSocket.');
        default:
          return next();
      }
    },

    handleUpgrade(request, socket, head) {
      const path = pathOf(request);
      if (path !== '/sip' && path !== '/bfcp') return false;
      const { host, origin } = request.headers;
      const refuse = (status: number, cause: string) => {
        logger.warn({ host, origin, cause }, 'WebSocket refused');
        refuseUpgrade(socket, status, cause);
      };
      const client = entrance.clientOf(request);
      const crowded = connections.admit(socket, client.address);
      if (crowded) refuse(503, crowded);
      else if (!access.allowsHost(host)) refuse(403, WRONG_HOST);
      else if (!access.allowsOrigin(origin, host)) refuse(403, WRONG_ORIGIN);
      else if (path === '/bfcp') floors.accept(request, socket, head);
      else if (!offersSip(request)) refuse(400, 'Ask for the WebSocket subprotocol "sip".');
      else webSockets.accept(request, socket, head, client);
      return true;
    },

    async close() {
      focus.close();
      anchor.close();
      // The focus's BYEs pass through the proxy before its sockets close.
      await setImmediate();
      await Promise.all([webSockets.close(), floors.close(), engine.close()]);
    },
  };
}
