import { EventEmitter } from 'eventemitter3';
import type { Logger } from 'pino';
import { Call } from '../../src/call/call';
import type { ByeCause } from '../../src/call/end-cause';
import { SIZES_FEATURE } from '../../src/call/picture-sizes';
import type { CallSetup } from '../../src/call/state';
import { isGuestUser } from '../../src/conference/guest';
import type { ConferenceState } from '../../src/conference/model';
import type { UserAgent } from '../../src/sip/agent';
import { CLUE_FEATURE } from '../../src/sip/capabilities';
import { dialogKey } from '../../src/sip/dialog';
import { type Header, randomToken, writeNameAddress } from '../../src/sip/header';
import type { Host } from '../../src/sip/host';
import { ANONYMOUS_DOMAIN, senderOf } from '../../src/sip/identity';
import type { IncomingSession } from '../../src/sip/incoming-session';
import type { IncomingRequest } from '../../src/sip/message';
import { addressOfRecord } from '../../src/sip/address';
import { checkReplaces, targetedDialog } from '../../src/sip/replaces';
import type { Floor } from '../floor/floor';
import { Allowance, type Limits } from '../limits';
import { Door } from './door';
import type { ForwardingPeer, MediaEngine } from './media/engine';
import { type Marks, Member, usersOf } from './member';
import { pace } from './pace';
import { Publisher } from './publisher';
import { Stage } from './stage/stage';

export interface ConferenceSetup {
  agent: UserAgent;
  engine: MediaEngine;
  floor: Floor;
  /** The WebSocket URI of floor control, without a query. */
  floorUri: string;
  uri: string;
  subject: string;
  /** The address of whoever created it. */
  creator: string;
  limits: Limits;
  /** Whether a user may take, or invite someone to, one more place at this focus. */
  hasPlaceFor(address: string): boolean;
  logger: Logger;
}

/** One conference (RFC 4579): who is in it, who is its host, and when it ends. */
export class Conference extends EventEmitter<{ ended: [cause?: ByeCause] }> {
  /** The focus as the participants of this conference see it. */
  readonly identity: Host;
  readonly publisher: Publisher;
  readonly door: Door;
  readonly guestKey = randomToken(26);
  readonly members = new Set<Member>();
  /** The first to join, and after that whoever has been here longest. Never a guest. */
  host?: Member;
  private readonly stage = new Stage();
  private numbered = 0;
  private ended = false;

  constructor(readonly setup: ConferenceSetup) {
    super();
    const { agent, uri, subject, floor, logger } = setup;
    this.identity = agent.as({
      uri,
      name: subject,
      contact: `<${uri}>;isfocus;${CLUE_FEATURE};${SIZES_FEATURE}`,
      headers: [
        ['P-Asserted-Identity', writeNameAddress(uri, subject)],
        ['Allow-Events', 'conference'],
      ],
    });
    this.publisher = new Publisher(this.identity, (viewer) => this.stateFor(viewer));
    this.door = new Door(setup.limits.participants);
    this.door.on('change', () => this.publisher.changed());
    this.door.on('admitted', (session) => this.admit(session, true));
    this.stage.on('media', () => this.publisher.changed());
    this.stage.on('problem', (err) => logger.error({ err, conference: uri }, 'forwarding failed for a site'));
    floor.on('holder', (userId) => {
      this.stage.setPresenter(
        [...this.members].find(({ admission }) => admission?.userId === userId)?.seat ?? null,
      );
    });
  }

  get isFull(): boolean {
    return this.members.size >= this.setup.limits.participants;
  }

  mayInvite(sender: Member): boolean {
    const pending = [...this.members].filter(({ seat, invitation }) => !seat && invitation?.by === sender);
    return pending.length < this.setup.limits.invitations && this.setup.hasPlaceFor(sender.address);
  }

  /** The participant who sent a request: by the dialog that it names, or else by who the network says it is. */
  senderOf(request: IncomingRequest): Member | undefined {
    // Someone who has just accepted an invitation may ask before the answer has been applied.
    const present = [...this.members].filter(({ session }) => session.greeting);
    const dialog = targetedDialog(request);
    const address = addressOfRecord(senderOf(request).uri);
    const known = address.endsWith(ANONYMOUS_DOMAIN)
      ? []
      : present.filter((member) => member.address === address);
    return (
      present.find(({ session }) => dialog && session.hasDialog(dialogKey(dialog))) ??
      known.find((member) => member === this.host) ??
      known[0]
    );
  }

  admit(session: IncomingSession, letIn = false): void {
    const replacement = checkReplaces(session.request, [...this.members]);
    if (replacement.type === 'refused') session.reject(replacement.status);
    else if (replacement.type === 'none' && this.isFull)
      session.reject(486, `the conference has its ${this.setup.limits.participants} sites`);
    else if (replacement.type === 'none' && !this.setup.hasPlaceFor(addressOfRecord(session.remote.uri)))
      session.reject(486, `one user may have ${this.setup.limits.placesPerUser} places in conferences`);
    else if (replacement.type === 'none' && !letIn && !this.isOpenTo(session)) {
      session.host = this.identity;
      this.door.stop(session);
    } else {
      session.host = this.identity;
      const member = this.add((setup) => Call.incoming(session, setup, { alert: false }));
      if (replacement.type === 'replaces') this.replace(replacement.target, member);
      member.call.answer();
    }
    this.endIfEmpty();
  }

  dialOut(uri: string, by: Member, headers: readonly Header[]): Member {
    return this.add((setup) => Call.dial(this.identity, uri, setup, headers), { by, uri });
  }

  mark(members: Iterable<Member>, change: Partial<Marks>): void {
    for (const member of members) {
      member.marks = { ...member.marks, ...change };
      member.seat?.silence(member.marks.silenced);
    }
    this.publisher.changed();
  }

  end(cause?: ByeCause): void {
    if (this.ended) return;
    this.ended = true;
    this.door.close();
    this.stage.close();
    for (const { call } of this.members) call.hangUp(cause);
    this.publisher.close();
    this.setup.floor.close();
    this.emit('ended', cause);
  }

  /** A participant's other devices pass. So does anyone with an account where only guests are left, to be their host. */
  private isOpenTo(session: IncomingSession): boolean {
    const { uri, user } = session.remote;
    const inside = [...this.members].some(({ seat, address }) => seat && address === addressOfRecord(uri));
    return this.door.isOpenTo(session) || inside || (!this.host && !isGuestUser(user));
  }

  private stateFor(viewer: Member): ConferenceState {
    const { door, host, guestKey, setup } = this;
    const users = usersOf(this.members, host, viewer);
    const waiting = viewer.address === host?.address ? door.users : [];
    return {
      entity: setup.uri,
      subject: setup.subject,
      active: true,
      locked: door.entry === 'locked',
      lobby: door.entry === 'lobby',
      guestKey,
      users: [...users, ...waiting.filter(({ entity }) => !users.some((user) => user.entity === entity))],
    };
  }

  private add(start: (setup: CallSetup) => Call, invitation?: Member['invitation']): Member {
    const peer: ForwardingPeer = this.setup.engine.createPeer();
    const member = new Member(
      start({ peer, wishes: Stage.initialWishes, passive: true }),
      peer,
      ++this.numbered,
      new Allowance(this.setup.limits.chatMessagesPerSecond),
      invitation,
    );
    if (member.status === 'disconnected') return member;
    this.members.add(member);
    pace(member.call, this.setup.limits);
    member.call.on('state', () => this.changed(member));
    member.call.on('problem', (problem) =>
      this.setup.logger.debug({ problem, site: member.shown.uri }, 'call problem'),
    );
    this.publisher.changed();
    return member;
  }

  private replace(old: Member, next: Member): void {
    void next.call.settled().then((connected) => {
      if (!connected) return;
      if (this.host === old) this.appoint(next);
      this.mark([next], old.marks);
      old.call.hangUp({ type: 'replaced' });
    });
  }

  private changed(member: Member): void {
    if (this.ended) return;
    const { type } = member.call.state.phase;
    if (type === 'connected' && !member.admission) this.seat(member);
    if (type === 'ended') this.unseat(member);
    if (!this.ended) this.publisher.changed();
  }

  private seat(member: Member): void {
    const { floor, floorUri, logger, uri: conference } = this.setup;
    const { call, peer, shown, anonymous } = member;
    const { userId, token } = (member.admission = floor.admit(shown));
    member.seat = this.stage.seat({ call, peer, name: shown.name, anonymous });
    const twin = [...this.members].find(
      (other) => other !== member && other.seat && other.shown.uri === shown.uri,
    );
    if (twin) this.mark([member], twin.marks);
    const { conferenceId, floorId } = floor;
    call.wish({ floor: { uri: `${floorUri}?token=${token}`, conferenceId, userId, floorId } });
    this.door.remember(member.address);
    if (!this.host && !member.isGuest) this.appoint(member);
    logger.info({ conference, site: shown.uri }, 'joined');
  }

  private unseat(member: Member): void {
    this.members.delete(member);
    member.admission?.leave();
    member.seat?.leave();
    this.publisher.drop(member);
    if (member.seat) this.setup.logger.info({ conference: this.setup.uri, site: member.shown.uri }, 'left');
    if (this.host === member) this.appoint([...this.members].find(({ seat, isGuest }) => seat && !isGuest));
    this.endIfEmpty();
  }

  private appoint(host: Member | undefined): void {
    this.host = host;
    this.setup.floor.setChair(host?.admission?.userId ?? null);
    this.publisher.changed();
  }

  /** Invitations that are still ringing do not keep a conference alive. */
  private endIfEmpty(): void {
    if (![...this.members].some(({ seat, invitation }) => seat ?? !invitation)) this.end();
  }
}
