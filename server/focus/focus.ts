import type { Logger } from 'pino';
import { RESUME_PARAMETER } from '../../src/call/lines';
import { addressOfRecord, escapeUser, userOf } from '../../src/sip/address';
import { type Account, UserAgent } from '../../src/sip/agent';
import { randomToken } from '../../src/sip/header';
import type { IncomingSession } from '../../src/sip/incoming-session';
import type { IncomingRequest } from '../../src/sip/message';
import type { FloorService } from '../floor/service';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import { relayChat } from './chat';
import { Conference } from './conference';
import type { MediaEngine } from './media/engine';
import { AD_HOC_PREFIX, FACTORY, NAMED_PREFIX } from './names';
import { handleRefer, type ReferralPolicy } from './referrals';

export interface FocusOptions extends ReferralPolicy {
  /** How to reach the SIP proxy. */
  server: Pick<Account, 'webSocket' | 'connect' | 'password' | 'authUser'>;
  engine: MediaEngine;
  floors: Pick<FloorService, 'open'>;
  /** The WebSocket URI of floor control, without a query. */
  floorUri(): string;
  logger: Logger;
  limits?: Limits;
}

const REMEMBERED_ENDS = 100;
const AD_HOC_NAME = new RegExp(`^${AD_HOC_PREFIX}[a-z0-9]{20,}$`);

/** The conference focus: a SIP user agent that registers as the factory and answers for every conference. */
export class Focus {
  readonly agent: UserAgent;
  private readonly conferences = new Map<string, Conference>();
  /** Conferences that their host ended, which a site that missed the end must not bring back. */
  private readonly ended = new Set<string>();

  constructor(private readonly options: FocusOptions) {
    this.agent = new UserAgent({ ...options.server, domain: options.domain, user: FACTORY, name: '' });
    this.agent.on('invite', (session) => this.invited(session));
    this.agent.on('refer', (request, dialog) => {
      const conference = this.addressed(request);
      if (conference) handleRefer(conference, options, request, dialog);
    });
    this.agent.on('subscribe', (request, dialog) => {
      const conference = this.addressed(request);
      conference?.publisher.subscribe(request, conference.senderOf(request), dialog);
    });
    this.agent.on('text', (request, dialog) => {
      const conference = this.addressed(request);
      if (conference) relayChat(conference, request, dialog);
    });
    this.agent.start();
  }

  usage(): { conferences: number; participants: number } {
    const sizes = [...this.conferences.values()].map(({ members }) => members.size);
    return { conferences: sizes.length, participants: sizes.reduce((sum, size) => sum + size, 0) };
  }

  /** The password of a conference's guests, for as long as it lasts. */
  guestKey(user: string): string | undefined {
    return this.conferences.get(user)?.guestKey;
  }

  /** Hangs up on everyone, with the reason that makes them rejoin. */
  close(): void {
    for (const conference of this.conferences.values()) conference.end({ type: 'connection-lost' });
    this.agent.stop();
  }

  private get limits(): Limits {
    return this.options.limits ?? DEFAULT_LIMITS;
  }

  private hasPlaceFor(address: string): boolean {
    const places = [...this.conferences.values()]
      .flatMap(({ members }) => [...members])
      .filter((member) => (member.seat ? member : (member.invitation?.by ?? member)).address === address);
    return places.length < this.limits.placesPerUser;
  }

  private addressed(request: IncomingRequest): Conference | undefined {
    const conference = this.conferences.get(userOf(request.uri).toLowerCase());
    if (!conference) request.reply(404);
    return conference;
  }

  private invited(session: IncomingSession): void {
    const asked = userOf(session.request.uri).toLowerCase();
    const user = asked === FACTORY ? AD_HOC_PREFIX + randomToken(20) : asked;
    const resumes = session.request.uri.includes(RESUME_PARAMETER);
    if (resumes && !this.conferences.has(user) && this.ended.has(user))
      return session.reject(404, 'the conference has ended');
    const creates =
      asked === FACTORY ||
      (resumes && AD_HOC_NAME.test(asked)) ||
      (asked.startsWith(NAMED_PREFIX) && asked !== NAMED_PREFIX);
    const { conferences } = this.limits;
    if (creates && !this.conferences.has(user) && this.conferences.size >= conferences)
      return session.reject(486, `the server has its ${conferences} conferences`);
    const conference = this.conferences.get(user) ?? (creates ? this.create(user, session) : undefined);
    if (conference) conference.admit(session);
    else session.reject(404, 'there is no such conference, or it has ended');
  }

  private create(user: string, { remote }: IncomingSession): Conference {
    const { engine, floors, domain, logger } = this.options;
    const conference = new Conference({
      agent: this.agent,
      engine,
      floor: floors.open(),
      floorUri: this.options.floorUri(),
      uri: `sip:${escapeUser(user)}@${domain}`,
      subject: user.startsWith(NAMED_PREFIX) ? user : 'Conference',
      limits: this.limits,
      hasPlaceFor: (address) => this.hasPlaceFor(address),
      creator: addressOfRecord(remote.uri),
      logger,
    });
    this.conferences.set(user, conference);
    this.ended.delete(user);
    conference.once('ended', (cause) => {
      this.conferences.delete(user);
      if (cause?.type === 'ended-for-all') this.ended.add(user);
      for (const oldest of [...this.ended].slice(0, -REMEMBERED_ENDS)) this.ended.delete(oldest);
    });
    return conference;
  }
}
