import { EventEmitter } from 'eventemitter3';
import { DOOR_REFUSALS } from '../../src/call/end-cause';
import { RESUME_PARAMETER } from '../../src/call/lines';
import type { Entry, User } from '../../src/conference/model';
import { addressOfRecord } from '../../src/sip/address';
import { ANONYMOUS_DOMAIN, asksPrivacy } from '../../src/sip/identity';
import type { IncomingSession } from '../../src/sip/incoming-session';
import { shownName } from './member';

export const LOBBY_WAIT_MS = 15 * 60_000;
const REMEMBERED_SITES = 1000;

/** A conference's lock and lobby. Whoever waits is an unanswered INVITE, and so has no media and no roster. */
export class Door extends EventEmitter<{ change: []; admitted: [session: IncomingSession] }> {
  entry: Entry = 'open';
  /** With the URI under which the host sees each. */
  private readonly waiting = new Map<IncomingSession, string>();
  /** Those who have been inside, and whom the host has not removed. */
  private readonly known = new Set<string>();
  private numbered = 0;

  constructor(private readonly places: number) {
    super();
  }

  /** The lobby, as rows of the host's roster (RFC 4575 §5.7.3). */
  get users(): User[] {
    return [...this.waiting].map(([{ remote }, entity]) => ({
      entity,
      displayText: entity.endsWith(ANONYMOUS_DOMAIN) ? 'Anonymous' : shownName(remote),
      roles: [],
      endpoints: [{ entity, status: 'pending', joiningMethod: 'dialed-in', media: [] }],
    }));
  }

  remember(address: string): void {
    this.known.add(address);
    for (const oldest of [...this.known].slice(0, -REMEMBERED_SITES)) this.known.delete(oldest);
  }

  forget(address: string): void {
    this.known.delete(address);
  }

  /** Anyone can write `resume`, so it counts only for a site that was inside. */
  isOpenTo({ request, remote }: IncomingSession): boolean {
    const recovers = request.uri.includes(RESUME_PARAMETER) && this.known.has(addressOfRecord(remote.uri));
    return this.entry === 'open' || recovers;
  }

  /** Refuses a newcomer, or has it wait. */
  stop(session: IncomingSession): void {
    if (this.entry === 'locked') return refuse(session, 'locked');
    const uri = asksPrivacy(session.request)
      ? `sip:waiting${++this.numbered}@${ANONYMOUS_DOMAIN}`
      : addressOfRecord(session.remote.uri);
    this.sessionOf(uri)?.reject(486, 'another device of this user waits now');
    if (this.waiting.size >= this.places)
      return session.reject(486, `the lobby has its ${this.places} sites`);
    this.waiting.set(session, uri);
    session.once('ended', () => this.waiting.delete(session) && this.emit('change'));
    session.keepWaiting(LOBBY_WAIT_MS);
    this.emit('change');
  }

  sessionOf(uri: string): IncomingSession | undefined {
    return [...this.waiting].find(([, shown]) => shown === uri)?.[0];
  }

  admit(session: IncomingSession): void {
    this.waiting.delete(session);
    this.emit('admitted', session);
    this.emit('change');
  }

  turnAway(session: IncomingSession): void {
    refuse(session, 'turned-away');
  }

  set(entry: Entry): void {
    this.entry = entry;
    for (const session of [...this.waiting.keys()]) {
      if (entry === 'open') this.admit(session);
      if (entry === 'locked') refuse(session, 'locked');
    }
    this.emit('change');
  }

  close(): void {
    this.removeAllListeners();
    for (const session of [...this.waiting.keys()]) refuse(session, 'ended-for-all');
  }
}

function refuse(session: IncomingSession, why: keyof typeof DOOR_REFUSALS): void {
  session.reject(DOOR_REFUSALS[why].status, DOOR_REFUSALS[why].detail);
}
