import type { Call } from '../../src/call/call';
import { isGuestUser } from '../../src/conference/guest';
import { type Endpoint, type EndpointStatus, RAISED_HAND, type User } from '../../src/conference/model';
import { addressOfRecord, type Party } from '../../src/sip/address';
import { ANONYMOUS_DOMAIN, asksPrivacy } from '../../src/sip/identity';
import type { Session } from '../../src/sip/session';
import type { Admission } from '../floor/floor';
import type { Allowance } from '../limits';
import type { ForwardingPeer } from './media/engine';
import type { Seat } from './stage/stage';

const MAX_NAME_LENGTH = 100;

/** A guest's name is its own claim, and is marked as that. The mark comes first, where it is not clipped. */
export function shownName({ user, name }: Party): string {
  const short = [...name].slice(0, MAX_NAME_LENGTH).join('');
  if (!isGuestUser(user)) return short;
  return name === user ? 'Guest' : `Guest: ${short}`;
}

/** What the others see of a user beyond its presence. All its devices have the same. */
export interface Marks {
  handRaised: boolean;
  /** By the host. */
  silenced: boolean;
}

/** One device in a conference, or on its way in. */
export class Member {
  seat?: Seat;
  admission?: Admission;
  marks: Marks = { handRaised: false, silenced: false };

  constructor(
    readonly call: Call,
    readonly peer: ForwardingPeer,
    /** Numbers the members of one conference. */
    private readonly number: number,
    readonly chat: Allowance,
    /** Set where the focus dialled out. */
    readonly invitation?: { by: Member; uri: string },
  ) {}

  get session(): Session {
    return this.call.session;
  }

  /** Who it really is. */
  get address(): string {
    return addressOfRecord(this.session.remote.uri);
  }

  get isGuest(): boolean {
    return isGuestUser(this.session.remote.user);
  }

  /** Someone known only by a device's Contact has withheld the address. */
  get anonymous(): boolean {
    const { greeting } = this.session;
    return (greeting !== undefined && asksPrivacy(greeting)) || this.address.endsWith('.invalid');
  }

  /** Who the others are told that it is (RFC 4575 §5.6). */
  get shown(): Pick<Party, 'uri' | 'name'> {
    if (this.anonymous)
      return { uri: `sip:anonymous${this.number}@${ANONYMOUS_DOMAIN}`, name: `Anonymous ${this.number}` };
    return { uri: this.address, name: shownName(this.session.remote) };
  }

  get status(): EndpointStatus {
    const { phase, hold } = this.call.state;
    if (phase.type === 'calling') return phase.alerting ? 'alerting' : 'dialing-out';
    if (phase.type === 'connected')
      return hold.remote ? 'on-hold' : this.marks.silenced ? 'muted-via-focus' : 'connected';
    return phase.type === 'ringing' ? 'dialing-in' : 'disconnected';
  }

  get endpoint(): Endpoint {
    const { shown, invitation } = this;
    const contact = this.anonymous ? undefined : this.session.remoteContact?.uri;
    return {
      entity: contact ?? `${shown.uri};device=${this.number}`,
      status: this.status,
      referredBy: invitation?.by.shown.uri,
      joiningMethod: invitation ? 'dialed-out' : 'dialed-in',
      media: this.seat?.media ?? [],
    };
  }
}

/** The roster as one member may see it: an anonymous member knows itself, and nobody else does. */
export function usersOf(members: Iterable<Member>, host: Member | undefined, viewer: Member): User[] {
  const users = new Map<string, User>();
  for (const member of members) {
    const { uri, name } = member.shown;
    const entity = member === viewer ? viewer.address : uri;
    const user = users.get(entity) ?? { entity, displayText: name, roles: ['participant'], endpoints: [] };
    if (member === host) user.roles[0] = 'host';
    if (member.marks.handRaised) user.roles[1] = RAISED_HAND;
    // A device that replaces its call is here twice for a moment.
    const { endpoint } = member;
    if (!user.endpoints.some((each) => each.entity === endpoint.entity)) user.endpoints.push(endpoint);
    users.set(entity, user);
  }
  return [...users.values()];
}
