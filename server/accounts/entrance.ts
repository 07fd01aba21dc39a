import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { Logger } from 'pino';
import { accessPolicy } from '../access';
import type { Config } from '../config';
import type { ServiceOptions } from '../service';
import type { Client } from '../sip/flow';
import { Doorkeeper } from './doorkeeper';
import { accountsFile, followAccounts } from './file';

/** How the outside reaches the server, and who is let in. */
export function createEntrance(
  config: Config,
  { host, port, secure, knows }: ServiceOptions,
  guestKey: (conference: string) => string | undefined,
  logger: Logger,
) {
  const { dataDir, behindProxy, publicUrl, allowedOrigins, domain, turn } = config;
  const accounts = dataDir
    ? followAccounts(accountsFile(dataDir), (err) => logger.error({ err }, 'the accounts stay as they were'))
    : () => undefined;
  const publicBase = publicUrl === undefined ? undefined : new URL(publicUrl);
  const publicPath = publicBase?.pathname.replace(/\/$/, '') ?? '';

  /** Each proxy appends to the field, so only the last value is not the sender's own claim. */
  const forwarded = ({ headers }: IncomingMessage, name: string): string | undefined =>
    behindProxy ? headers[`x-forwarded-${name}`]?.toString().split(',').at(-1)?.trim() : undefined;

  return {
    // Behind a proxy, loopback is not the visitor's own machine.
    access: accessPolicy(behindProxy ? '0.0.0.0' : host, [...allowedOrigins, publicUrl ?? []].flat(), knows),
    doorkeeper: new Doorkeeper({ domain, accounts, guestKey, turn, logger }),
    sipPath: `${publicPath}/sip`,

    floorUri(): string {
      const origin = publicBase?.origin ?? `${secure ? 'https' : 'http'}://${domain}:${port()}`;
      return `${origin.replace(/^http/, 'ws')}${publicPath}/bfcp`;
    },

    clientOf(request: IncomingMessage): Client {
      const claimed = forwarded(request, 'for') ?? '';
      const scheme = forwarded(request, 'proto') ?? (behindProxy ? publicBase?.protocol : undefined);
      return {
        address: isIP(claimed) ? claimed : request.socket.remoteAddress,
        transport: (scheme ? /^(https|wss)/i.test(scheme) : secure) ? 'WSS' : 'WS',
      };
    },
  };
}
