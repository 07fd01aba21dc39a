import { type Header, readParameterized } from './header';
import type { IncomingMessage, IncomingRequest, IncomingResponse } from './message';

const DEFAULT_SECONDS = 1800;
export const MIN_SECONDS = 90;
/** Keeps a delay within what `setTimeout` takes. */
const MAX_SECONDS = 86_400;

function secondsIn(message: IncomingMessage, name: string): number | undefined {
  const seconds = parseInt(message.header(name) ?? '', 10);
  return seconds > 0 ? Math.min(seconds, MAX_SECONDS) : undefined;
}

function refresherIn(message: IncomingMessage): string | undefined {
  return readParameterized(message.header('session-expires') ?? '')
    .parameters.get('refresher')
    ?.toLowerCase();
}

/** Answers 422 to an INVITE or UPDATE whose interval is too short (RFC 4028 §9), and says whether it did. */
export function refuseShortInterval(request: IncomingRequest): boolean {
  const short =
    (secondsIn(request, 'session-expires') ?? MIN_SECONDS) < MIN_SECONDS && request.has('supported', 'timer');
  if (short) request.reply(422, { headers: [['Min-SE', String(MIN_SECONDS)]] });
  return short;
}

/** RFC 4028: each successful INVITE or UPDATE starts the interval anew, and says who refreshes. */
export class SessionTimer {
  private seconds = DEFAULT_SECONDS;
  private minimum?: number;
  private weRefresh?: boolean;
  private timers: ReturnType<typeof setTimeout>[] = [];

  constructor(
    private readonly refresh: () => void,
    private readonly expire: () => void,
  ) {}

  /** For an INVITE or UPDATE of ours (§7.1, §7.4). */
  requestHeaders(): Header[] {
    const refresher = this.weRefresh === undefined ? '' : `;refresher=${this.weRefresh ? 'uac' : 'uas'}`;
    const minimum: Header[] = this.minimum ? [['Min-SE', String(this.minimum)]] : [];
    return [['Session-Expires', `${Math.max(this.seconds, this.minimum ?? 0)}${refresher}`], ...minimum];
  }

  /** Takes a 422, and says whether another try can do better (§7.3). */
  lengthen(response: IncomingResponse): boolean {
    const minimum = response.status === 422 ? (secondsIn(response, 'min-se') ?? 0) : 0;
    if (minimum <= (this.minimum ?? 0)) return false;
    this.minimum = Math.max(minimum, MIN_SECONDS);
    return true;
  }

  /** Takes the 2xx to a request of ours. Where the other side has no timer, we refresh for our own sake (§7.2). */
  accepted(response: IncomingResponse): void {
    this.start(secondsIn(response, 'session-expires') ?? this.seconds, refresherIn(response) !== 'uas');
  }

  /** Takes a request that we accept, and gives the header fields of the 2xx (§9). */
  accept(request: IncomingRequest): Header[] {
    this.minimum = Math.max(this.minimum ?? 0, secondsIn(request, 'min-se') ?? 0) || undefined;
    const supported = request.has('supported', 'timer');
    const seconds = secondsIn(request, 'session-expires') ?? Math.max(this.seconds, this.minimum ?? 0);
    const theyRefresh =
      supported && request.header('session-expires') !== undefined && refresherIn(request) !== 'uas';
    this.start(seconds, !theyRefresh);
    const required: Header[] = supported ? [['Require', 'timer']] : [];
    return [['Session-Expires', `${seconds};refresher=${theyRefresh ? 'uac' : 'uas'}`], ...required];
  }

  stop(): void {
    for (const timer of this.timers.splice(0)) clearTimeout(timer);
  }

  private start(seconds: number, weRefresh: boolean): void {
    this.stop();
    this.seconds = Math.max(seconds, MIN_SECONDS);
    this.weRefresh = weRefresh;
    // §10: the other side's BYE comes a little before the end.
    const end = weRefresh ? this.seconds : this.seconds - Math.min(32, this.seconds / 3);
    this.timers = [setTimeout(this.expire, end * 1000)];
    if (weRefresh) this.timers.push(setTimeout(this.refresh, seconds * 500));
  }
}
