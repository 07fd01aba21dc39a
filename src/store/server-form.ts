/** Between the settings page's text and a server's settings. */
import { parseAddress } from '../sip/address';
import type { Config } from './config';
import { isUser } from './url-parameters';

export interface IceRow {
  url: string;
  username: string;
  credential: string;
}

export interface ServerForm {
  webSocket: string;
  domain: string;
  factory: string;
  user: string;
  ice: IceRow[];
  relayOnly: boolean;
}

export type ServerFault = 'webSocket' | 'insecure' | 'domain' | 'factory' | 'user' | 'iceUrl' | 'iceLogin';
/** By the name of the field, or the number of the ICE server's row. */
export type ServerFaults = Partial<Record<'webSocket' | 'domain' | 'factory' | 'user' | number, ServerFault>>;

const HOST = String.raw`(?:[a-z\d](?:[a-z\d.-]*[a-z\d])?|\[[\da-f:.]+\])`;
const PORT = String.raw`(?::([1-9]\d{0,4}))?`;
const DOMAIN = new RegExp(`^${HOST}${PORT}$`);
/** A browser refuses to make any connection with another. */
const ICE_URL = new RegExp(`^(?:stuns?:${HOST}${PORT}|turns?:${HOST}${PORT}(?:\\?transport=(?:udp|tcp))?)$`);

export function formOf(config: Config | null, user: string): ServerForm {
  return {
    webSocket: config?.webSocket ?? '',
    domain: config?.domain ?? '',
    factory: config?.conferenceFactory?.replace(`@${config.domain}`, '').replace(/^sip:(?!.*@)/, '') ?? '',
    user,
    ice: (config?.iceServers ?? []).flatMap(({ urls, username = '', credential = '' }) =>
      [urls].flat().map((url) => ({ url, username, credential })),
    ),
    relayOnly: config?.iceTransportPolicy === 'relay',
  };
}

function socketUrl(text: string): URL | undefined {
  try {
    const url = new URL(text.trim().replace(/^http/i, 'ws'));
    return /^wss?:$/.test(url.protocol) && !url.href.includes('#') && !url.username ? url : undefined;
  } catch {
    return undefined;
  }
}

function iceFault({ url, username, credential }: IceRow): ServerFault | undefined {
  const match = ICE_URL.exec(url);
  if (!match || Number(match[1] ?? match[2] ?? 0) > 65535) return 'iceUrl';
  return url.startsWith('turn') && !(username && credential) ? 'iceLogin' : undefined;
}

/** `secure` is whether the page came over HTTPS, and so cannot open a plain WebSocket beyond loopback. */
export function readForm(
  form: ServerForm,
  secure: boolean,
): { ok: true; config: Config } | { ok: false; faults: ServerFaults } {
  const faults: ServerFaults = {};
  const url = socketUrl(form.webSocket);
  if (!url) faults.webSocket = 'webSocket';
  else if (secure && url.protocol === 'ws:' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname))
    faults.webSocket = 'insecure';
  const domain = form.domain.trim().toLowerCase();
  if (!DOMAIN.test(domain)) faults.domain = 'domain';
  const factory = parseAddress(form.factory, faults.domain ? 'localhost' : domain);
  if (!factory.ok && factory.reason === 'malformed') faults.factory = 'factory';
  if (form.user.trim() && !isUser(form.user.trim())) faults.user = 'user';
  const rows = form.ice.map((row) => ({ ...row, url: row.url.trim().toLowerCase() }));
  rows.forEach((row, index) => {
    const fault = row.url && iceFault(row);
    if (fault) faults[index] = fault;
  });
  if (!url || Object.keys(faults).length > 0) return { ok: false, faults };

  const iceServers = rows
    .filter((row) => row.url)
    .map(({ url: urls, ...login }) => (urls.startsWith('turn') ? { urls, ...login } : { urls }));
  const conferenceFactory = factory.ok ? factory.uri : undefined;
  const iceTransportPolicy = form.relayOnly ? 'relay' : undefined;
  return {
    ok: true,
    config: { version: 1, webSocket: url.href, domain, conferenceFactory, iceServers, iceTransportPolicy },
  };
}
