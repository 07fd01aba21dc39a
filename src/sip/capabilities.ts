import type { Header } from './header';
import type { IncomingRequest } from './message';
import { refuseShortInterval } from './session-timer';

/** The feature tag of RFC 8848 §3, which TS 24.103 §5.3.1 puts in Contact. */
export const CLUE_FEATURE = '+sip.clue';

/** With the value `no`, says that its sender holds the call (RFC 4235 §5.2). */
export const RENDERING_FEATURE = '+sip.rendering';

const METHODS = [
  'INVITE',
  'ACK',
  'CANCEL',
  'BYE',
  'OPTIONS',
  'UPDATE',
  'PRACK',
  'REFER',
  'SUBSCRIBE',
  'NOTIFY',
  'MESSAGE',
];
const EXTENSIONS = ['100rel', 'outbound', 'replaces', 'tdialog', 'timer', 'precondition', 'gruu'];

export const CAPABILITIES: readonly Header[] = [
  ['Allow', METHODS.join(',')],
  ['Supported', EXTENSIONS.join(',')],
];

/** Refuses a request that this agent cannot follow (RFC 3261 §8.2.1, §8.2.2.3), and says whether it did. */
export function refuseUnsupported(request: IncomingRequest): boolean {
  if (request.method === 'ACK' || request.method === 'CANCEL') return false;
  const unsupported = request.list('require').filter((tag) => !EXTENSIONS.includes(tag.toLowerCase()));
  if (!METHODS.includes(request.method)) request.reply(405, { headers: CAPABILITIES });
  else if (unsupported.length > 0) request.reply(420, { headers: [['Unsupported', unsupported.join(',')]] });
  else if (request.method !== 'INVITE' && request.header('replaces')) request.reply(400);
  else if (['INVITE', 'UPDATE'].includes(request.method) && request.body.trim() && !request.sdp)
    request.reply(415, { headers: [['Accept', 'application/sdp']] });
  else return ['INVITE', 'UPDATE'].includes(request.method) && refuseShortInterval(request);
  return true;
}
