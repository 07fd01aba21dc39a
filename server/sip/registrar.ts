import { isFocusUser } from '../focus/names';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import type { Flow } from './flow';
import type { Gate } from './gate';
import { cseqOf, header, Refusal, refuseExtensions, respondTo, values } from './message';
import type { Header, SipRequest, SipResponse } from './message';
import { canonicalUser, endpointOf, formatAddress, parseAddress, parseUri, sameUri } from './syntax';
import type { Address, SipUri } from './syntax';

const MAX_EXPIRES_SECONDS = 3600;
export const MAX_CONTACTS_PER_USER = 32;

export interface Binding {
  readonly user: string;
  readonly contact: Address;
  readonly uri: SipUri;
  readonly flow: Flow;
  readonly callId: string;
  readonly cseq: number;
  readonly expiresAt: number;
}

/** The registrar and location service of one domain (RFC 3261 §10.3). */
export class Registrar {
  private readonly users = new Map<string, Binding[]>();

  constructor(private readonly domain: string) {}

  /** Expired bindings are dropped as they are read; the rest go when their connection closes. */
  ofUser(user: string): Binding[] {
    const now = Date.now();
    const current = (this.users.get(user) ?? []).filter((binding) => binding.expiresAt > now);
    this.store(user, current);
    return current;
  }

  all(): Binding[] {
    return [...this.users.keys()].flatMap((user) => this.ofUser(user));
  }

  ofContact(uri: SipUri): Binding[] {
    const endpoint = endpointOf(uri);
    return this.all().filter((binding) => endpointOf(binding.uri) === endpoint);
  }

  usersOn(flow: Flow): string[] {
    return [...this.users]
      .filter(([, bindings]) => bindings.some((binding) => binding.flow === flow))
      .map(([user]) => user);
  }

  dropFlow(flow: Flow): void {
    for (const [user, bindings] of this.users) {
      this.store(
        user,
        bindings.filter((binding) => binding.flow !== flow),
      );
    }
  }

  /** Throws a Refusal and changes nothing, or applies the whole request. */
  register(request: SipRequest, flow: Flow, limits = DEFAULT_LIMITS, gate?: Gate): SipResponse {
    const target = parseUri(request.uri);
    if (!target) throw new Refusal(416, 'Only SIP URIs can be registered');
    refuseExtensions(request, 'Require');
    const record = parseUri(parseAddress(header(request, 'To') ?? '').uri);
    if (target.host !== this.domain || record?.host !== this.domain || !record.user) {
      throw new Refusal(404, `This server registers users of ${this.domain} only`);
    }
    const user = canonicalUser(record);
    if (isFocusUser(user) && !flow.trusted)
      throw new Refusal(403, 'That name belongs to the conference service');
    // Contacts are compared in pairs, so a long list is refused unread.
    limitContacts(values(request, 'Contact').length / 2);
    const bindings = this.updated(user, request, flow, gate?.maxExpires);
    limitContacts(bindings.length);
    if (!flow.trusted) this.limitGrowth(user, bindings, flow, limits);
    this.store(user, bindings);
    const granted = gate && bindings.some((binding) => binding.flow === flow) ? gate.grant(user, flow) : [];
    return respondTo(request, 200, [
      ...bindings.map(contactHeader),
      ['Date', new Date().toUTCString()],
      ...granted,
    ]);
  }

  /** Whoever is registered can always renew. */
  private limitGrowth(user: string, after: Binding[], flow: Flow, limits: Limits): void {
    const before = this.ofUser(user);
    const isHere = (binding: Binding) => binding.flow === flow;
    if (after.some(isHere) && !before.some(isHere) && this.usersOn(flow).length >= limits.usersPerConnection)
      throw new Refusal(403, `One connection may register ${limits.usersPerConnection} users`);
    const added = after.length - before.length;
    if (added > 0 && this.all().filter((each) => !each.flow.trusted).length + added > limits.registrations)
      throw new Refusal(503, `The server has its ${limits.registrations} registrations`, [
        ['Retry-After', '60'],
      ]);
  }

  /** Steps 6 and 7. */
  private updated(user: string, request: SipRequest, flow: Flow, maxExpires = Infinity): Binding[] {
    const before = this.ofUser(user);
    const contacts = values(request, 'Contact');
    const expires = header(request, 'Expires');
    const callId = header(request, 'Call-ID') ?? '';
    const cseq = cseqOf(request).number;
    const requireNewer = (replaced: Binding[]) => {
      if (replaced.some((binding) => binding.callId === callId && binding.cseq >= cseq)) {
        throw new Refusal(500, 'This REGISTER is not newer than the one before');
      }
    };

    if (contacts.includes('*')) {
      if (contacts.length > 1 || lifetime(expires) !== 0) {
        throw new Refusal(400, 'Contact * must stand alone, with Expires 0');
      }
      requireNewer(before);
      return [];
    }

    let after = before;
    for (const contact of contacts.map(parseAddress)) {
      const uri = parseUri(contact.uri);
      if (!uri) throw new Refusal(400, 'A Contact must be a SIP URI');
      requireNewer(before.filter((binding) => sameUri(binding.uri, uri)));
      after = after.filter((binding) => !sameUri(binding.uri, uri));
      const seconds = Math.min(lifetime(contact.params.get('expires') ?? expires), maxExpires);
      const expiresAt = Date.now() + seconds * 1000;
      if (seconds > 0) after.push({ user, contact, uri, flow, callId, cseq, expiresAt });
    }
    return after;
  }

  private store(user: string, bindings: Binding[]): void {
    if (bindings.length > 0) this.users.set(user, bindings);
    else this.users.delete(user);
  }
}

function limitContacts(count: number): void {
  if (count > MAX_CONTACTS_PER_USER)
    throw new Refusal(403, `A user can have ${MAX_CONTACTS_PER_USER} contacts at most`);
}

/** §20.10: a malformed value counts as an hour. */
function lifetime(requested = ''): number {
  return /^\d+$/.test(requested) ? Math.min(Number(requested), MAX_EXPIRES_SECONDS) : MAX_EXPIRES_SECONDS;
}

function contactHeader({ contact, expiresAt }: Binding): Header {
  const seconds = Math.ceil((expiresAt - Date.now()) / 1000);
  const params = new Map(contact.params).set('expires', String(seconds));
  return ['Contact', formatAddress({ uri: contact.uri, params })];
}
