import type { Logger } from 'pino';
import { readGuestLogin } from '../../src/conference/guest';
import { ACCESS_TOKEN } from '../../src/sip/grant';
import type { Flow } from '../sip/flow';
import type { Gate } from '../sip/gate';
import { randomToken, Refusal, tagOf, withValues, type Header, type SipRequest } from '../sip/message';
import type { AccessConfig } from './config';
import { answerIn, challenges, hashesOf, proves, type Hashes } from './digest';
import type { Accounts } from './file';
import { enforceRules, type Principal } from './rules';
import { Stamps } from './stamps';
import { Throttle } from './throttle';
import { turnHeaders } from './turn';

export const NONCE_LIFETIME_MS = 5 * 60_000;
/** Outlasts the longest registration. */
const TOKEN_LIFETIME_MS = 2 * 60 * 60_000;

export interface DoorkeeperOptions {
  domain: string;
  /** Undefined while the server has none, and anyone may be anyone. */
  accounts(): Accounts | undefined;
  /** The guest key of a conference that is under way. */
  guestKey(conference: string): string | undefined;
  turn?: AccessConfig['turn'];
  logger: Logger;
}

interface Identity extends Principal {
  login: string;
  hashes: Hashes;
}

/** Authenticates each connection once, and holds it to what its user may do. */
export class Doorkeeper implements Gate {
  readonly maxExpires?: number;
  private readonly signedIn = new WeakMap<Flow, Identity>();
  private readonly nonces = new Stamps(NONCE_LIFETIME_MS);
  private readonly tokens = new Stamps(TOKEN_LIFETIME_MS);
  private readonly throttle = new Throttle();
  /** An unknown name is refused after the same work as a wrong password. */
  private readonly decoy = hashesOf('', '', randomToken());
  private reviewed?: Accounts;

  constructor(private readonly options: DoorkeeperOptions) {
    // A client then always holds TURN credentials with half their life left.
    this.maxExpires = options.turn && Math.floor(options.turn.ttl / 2);
  }

  get hasAccounts(): boolean {
    return this.options.accounts() !== undefined;
  }

  admit(request: SipRequest, source: Flow): SipRequest {
    const accounts = source.trusted ? undefined : this.options.accounts();
    if (!accounts) return request;
    const identity = this.current(source, accounts) ?? this.authenticate(request, source, accounts);
    enforceRules(request, identity, this.options.domain);
    // A called party that sends a challenge of its own must not get a digest to work on.
    return withValues(withValues(request, 'Authorization', []), 'Proxy-Authorization', []);
  }

  userOn(flow: Flow): string | undefined {
    return this.signedIn.get(flow)?.user;
  }

  /** A guest exchanges requests with the focus alone, and is never called. */
  allows(request: SipRequest, source: Flow, target: Flow): boolean {
    const isGuest = (flow: Flow) => this.signedIn.get(flow)?.conference !== undefined;
    if (isGuest(source)) return Boolean(target.trusted && !target.anchors);
    return !isGuest(target) || Boolean(source.trusted && tagOf(request, 'To'));
  }

  revoked(flows: Iterable<Flow>): Flow[] {
    const accounts = this.options.accounts();
    if (!accounts || accounts === this.reviewed) return [];
    this.reviewed = accounts;
    return [...flows].filter((flow) => !flow.trusted && !this.current(flow, accounts));
  }

  grant(user: string, flow: Flow): Header[] {
    if (flow.trusted) return [];
    const { turn } = this.options;
    const identity = this.signedIn.get(flow);
    const token: Header[] = identity ? [[ACCESS_TOKEN, this.tokens.issue(user + identity.hashes.MD5)]] : [];
    return [...(turn ? turnHeaders(turn, user) : []), ...token];
  }

  /** Whether an HTTP request with this Authorization header field may act for a user. */
  vouchesFor(user: string, authorization = ''): boolean {
    const accounts = this.options.accounts();
    if (!accounts) return true;
    const hashes = accounts.users.get(user);
    return (
      hashes !== undefined && this.tokens.holds(authorization.replace(/^Bearer /i, ''), user + hashes.MD5)
    );
  }

  /** A new password, a removed account and the end of a guest's conference each undo a sign-in. */
  private current(flow: Flow, accounts: Accounts): Identity | undefined {
    const identity = this.signedIn.get(flow);
    const holds = identity && this.lookUp(identity.login, accounts)?.hashes.MD5 === identity.hashes.MD5;
    return holds ? identity : undefined;
  }

  private lookUp(login: string, { realm, users }: Accounts): Identity | undefined {
    const hashes = users.get(login);
    if (hashes) return { login, user: login, hashes };
    const guest = readGuestLogin(login);
    const key = guest && this.options.guestKey(guest.conference);
    return guest && key ? { login, ...guest, hashes: hashesOf(login, realm, key) } : undefined;
  }

  private authenticate(request: SipRequest, flow: Flow, accounts: Accounts): Identity {
    const challenge = (cause: string, stale = false): Refusal => {
      const registers = request.method === 'REGISTER';
      const field = registers ? 'WWW-Authenticate' : 'Proxy-Authenticate';
      const offers = challenges(accounts.realm, this.nonces.issue(flow.id), stale);
      return new Refusal(
        registers ? 401 : 407,
        cause,
        offers.map((offer) => [field, offer]),
      );
    };
    const answer = answerIn(request, accounts.realm);
    if (!answer) throw challenge('Sign in first');
    // A nonce is good on its own connection only, so an overheard answer is of no use on another.
    if (!this.nonces.holds(answer.nonce ?? '', flow.id)) throw challenge('The nonce has expired', true);

    const { username: login = '' } = answer;
    const { address = '' } = flow;
    const seconds = this.throttle.secondsToWait(login, address);
    if (seconds > 0) throw new Refusal(503, 'Too many wrong passwords', [['Retry-After', String(seconds)]]);
    const identity = this.lookUp(login, accounts);
    if (!proves(answer, request.method, identity?.hashes ?? this.decoy) || !identity) {
      this.throttle.failed(login, address);
      // An unknown name may be a password in the wrong field.
      this.options.logger.warn({ user: identity?.user, address }, 'sign-in failed');
      throw challenge('Wrong user or password');
    }
    if ((this.userOn(flow) ?? identity.user) !== identity.user) {
      throw new Refusal(403, 'A connection belongs to one user');
    }
    this.throttle.succeeded(login, address);
    this.signedIn.set(flow, identity);
    return identity;
  }
}
