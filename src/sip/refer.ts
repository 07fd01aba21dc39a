/** The REFER method (RFC 3515), with Referred-By (RFC 3892). */
import type { Dialog } from './dialog';
import { type Header, readNameAddress, writeNameAddress } from './header';
import type { Host } from './host';
import type { IncomingRequest } from './message';
import { Notifier } from './notifier';
import { reasonPhrase } from './stack';
import { Subscription } from './subscription';

/** What a REFER asks for. */
export interface Referral {
  uri: string;
  name: string;
  method: string;
  /** The value of a Replaces header field for the new INVITE. */
  replaces?: string;
}

const MAX_REFER_TO_LENGTH = 2048;
const SIPFRAG = 'message/sipfrag';

function writeReferTo({ uri, name, method, replaces }: Referral): string {
  const parameter = method === 'INVITE' ? '' : `;method=${method}`;
  return writeNameAddress(
    uri + parameter + (replaces ? `?Replaces=${encodeURIComponent(replaces)}` : ''),
    name,
  );
}

/** `null` unless the request has exactly one usable Refer-To. */
export function readReferral(request: IncomingRequest): Referral | null {
  const [value, ...more] = request.list('refer-to');
  if (value === undefined || more.length > 0 || value.length > MAX_REFER_TO_LENGTH) return null;
  const { name, uri: whole, parameters } = readNameAddress(value);
  // TS 183 005 §4.5.2.1.2 prints `method` after the headers, among spaces, and the tags without their `=`.
  const METHOD = /;method=([a-z]+)/i;
  const compact = whole.replace(/\s+/g, '');
  const [uri = '', query = ''] = compact.replace(METHOD, '').split(/\?(?![^@]*@[^@]*\?)(?=\w[\w-]*=)/);
  if (!/^(sips?|tel):[!#-;=?-~]+$/i.test(uri)) return null;
  const escaped = /(?:^|&)replaces=([^&]*)/i.exec(query)?.[1];
  try {
    const replaces = escaped && decodeURIComponent(escaped).replace(/;(to|from)-tag(?!=)/gi, ';$1-tag=');
    if (replaces && !/^[!-~]+$/.test(replaces)) return null;
    const method = METHOD.exec(compact)?.[1] ?? parameters.get('method') ?? 'INVITE';
    return { uri, name, method: method.toUpperCase(), replaces };
  } catch {
    return null;
  }
}

/** The header fields of the INVITE that a referral leads to. */
export function referredHeaders({ replaces }: Referral, referredBy: string): Header[] {
  const replacing: Header[] = replaces
    ? [
        ['Replaces', replaces],
        ['Require', 'replaces'],
      ]
    : [];
  return [['Referred-By', referredBy], ...replacing];
}

export interface ReferResult {
  status: number;
  /** False where the REFER itself was refused, and nothing was tried. */
  accepted: boolean;
}

/** Sends a REFER, and resolves with the final status of what it asked for. */
export function refer(
  host: Host,
  to: string | Dialog,
  referral: Referral,
  headers: readonly Header[],
): Promise<ReferResult> {
  const subscription = new Subscription(host, {
    method: 'REFER',
    event: 'refer',
    to,
    headers: [['Refer-To', writeReferTo(referral)], ...headers],
  });
  return new Promise((resolve) => {
    subscription.on('notify', ({ body }) => {
      const status = Number(/^\s*SIP\/2\.0 (\d{3})/.exec(body)?.[1]);
      if (status >= 200) resolve({ status, accepted: true });
    });
    subscription.on('ended', (end) =>
      resolve(
        end.type === 'refused' ? { status: end.status, accepted: false } : { status: 408, accepted: true },
      ),
    );
  });
}

/** Accepts a REFER. The returned function reports progress, and a final status ends the subscription. */
export function acceptRefer(host: Host, request: IncomingRequest, dialog?: Dialog): (status: number) => void {
  const notifier = new Notifier(host, request, dialog);
  let last = 0;
  const tell = (): void => {
    const body = { type: `${SIPFRAG};version=2.0`, content: `SIP/2.0 ${last} ${reasonPhrase(last)}\r\n` };
    if (last < 200) notifier.notify(body);
    else notifier.terminate('noresource', body);
  };
  const report = (status: number): void => {
    if (status === last || last >= 200) return;
    last = status;
    tell();
  };
  notifier.on('refreshed', tell);
  report(100);
  return report;
}
