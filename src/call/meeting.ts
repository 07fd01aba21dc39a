import { EventEmitter } from 'eventemitter3';
import { changesBetween, statusOf } from '../conference/changes';
import { type ConferenceState, type Entry, RAISED_HAND, type User } from '../conference/model';
import { addressOfRecord, partyOf } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { type Header, writeNameAddress } from '../sip/header';
import { refer, type Referral, type ReferResult } from '../sip/refer';
import { targetDialog } from '../sip/replaces';
import type { Call } from './call';
import { referFailureOf } from './end-cause';
import { type ConnectFloor, floorAddress, FloorLink } from './floor-link';
import type { MeetingNews, MeetingState, Participant } from './meeting-state';
import { RosterFeed } from './roster-feed';

/** A participant's side of a conference (RFC 4579), for as long as its call with the focus lasts. */
export class Meeting extends EventEmitter<{ change: []; news: [news: MeetingNews] }> {
  state: MeetingState;
  private troubled = false;
  private readonly feed: RosterFeed;
  private readonly floor: FloorLink;
  /** Those whom this side has invited and who have not answered. */
  private readonly invited = new Set<string>();

  constructor(
    readonly call: Call,
    private readonly uri: string,
    private readonly self: string,
    connectFloor: ConnectFloor,
  ) {
    super();
    this.floor = new FloorLink(connectFloor);
    this.floor.on('change', () => this.publish());
    this.floor.on('revoked', () => this.emit('news', { type: 'floor-revoked' }));
    this.floor.on('denied', () => this.emit('news', { type: 'floor-denied' }));
    this.feed = new RosterFeed(call.session.host, uri, this.dialogHeaders());
    this.feed.on('change', (before, after) => this.rosterChanged(before, after));
    this.feed.on('bad-document', (detail) => this.emit('news', { type: 'bad-roster', detail }));
    this.state = this.compute();
    call.on('state', () => this.followCall());
    call.wish({ floor: 'client' });
    this.followCall();
  }

  /** Has the focus call someone. With `replaces`, their call with us is taken over and they are not rung. */
  async invite(uri: string, replaces?: string): Promise<number> {
    this.invited.add(addressOfRecord(uri));
    const { status } = await this.refer({ uri, name: '', method: 'INVITE', replaces });
    this.invited.delete(addressOfRecord(uri));
    const reason = referFailureOf(status);
    if (reason && reason !== 'cancelled' && !replaces) {
      this.emit('news', { type: 'invitation-failed', who: partyOf({ uri, name: '' }), reason });
    }
    return status;
  }

  /** Removes a participant, or cancels an invitation. */
  remove(uri: string): void {
    const status = this.state.participants.find((participant) => participant.uri === uri)?.status;
    const cancel = status === 'dialing-out' || status === 'alerting';
    this.ask({ uri, name: '', method: cancel ? 'CANCEL' : 'BYE' }, cancel ? 'cancel' : 'remove');
  }

  setEntry(entry: Entry): void {
    void this.refer({ uri: `${this.uri.replace(/;.*/, '')};entry=${entry}`, name: '', method: 'UPDATE' });
  }

  /** Anyone raises their own hand. The host may also lower another's. */
  setHand(uri: string, raised: boolean): void {
    void this.refer({ uri: `${uri};hand=${raised ? 'up' : 'down'}`, name: '', method: 'UPDATE' });
  }

  /** Has the focus hold back someone's sound, or pass it again. The conference's own URI means all the others. */
  setVoice(uri: string, heard: boolean): void {
    void this.refer({
      uri: `${uri.replace(/;.*/, '')};voice=${heard ? 'on' : 'off'}`,
      name: '',
      method: 'UPDATE',
    });
  }

  admit(uri: string): void {
    void this.refer({ uri: `${uri};lobby`, name: '', method: 'INVITE' });
  }

  turnAway(uri: string): void {
    void this.refer({ uri: `${uri};lobby`, name: '', method: 'CANCEL' });
  }

  endForAll(): void {
    this.ask({ uri: this.uri, name: '', method: 'BYE' }, 'end');
  }

  get wantsFloor(): boolean {
    return this.floor.wanted;
  }

  requestFloor(): void {
    this.floor.request();
  }

  releaseFloor(): void {
    this.floor.release();
  }

  revokeFloor(): void {
    this.floor.revoke();
  }

  private ask(referral: Referral, action: 'remove' | 'end' | 'cancel'): void {
    void this.refer(referral).then(
      ({ status }) => status === 403 && this.emit('news', { type: 'not-allowed', action }),
    );
  }

  private refer(referral: Referral): Promise<ReferResult> {
    const { host } = this.call.session;
    return refer(host, this.uri, referral, [
      ['Referred-By', writeNameAddress(host.uri)],
      ...this.dialogHeaders(),
    ]);
  }

  private dialogHeaders(): Header[] {
    const { dialog } = this.call.session;
    return dialog ? [targetDialog(dialog.id)] : [];
  }

  private followCall(): void {
    if (this.call.state.phase.type !== 'ended') {
      const { floor, trouble } = this.call.state;
      if (this.troubled && !trouble) this.feed.refresh();
      this.troubled = trouble !== null;
      this.floor.use(floor);
      return this.publish();
    }
    this.removeAllListeners();
    this.feed.close();
    this.floor.close();
  }

  private rosterChanged(before: ConferenceState | null, after: ConferenceState): void {
    const raised = new Set(this.state.participants.flatMap(({ uri, handRaised }) => (handRaised ? uri : [])));
    this.publish();
    for (const who of before ? this.state.participants : [])
      if (who.handRaised && !who.isSelf && !raised.has(who.uri))
        this.emit('news', { type: 'hand-raised', who });
    for (const change of changesBetween(before, after)) {
      if (change.type === 'established') this.emit('news', change);
      else
        this.emit('news', {
          type: change.type,
          who: partyOfUser(change.user),
          isSelf: this.isSelf(change.user),
        });
    }
  }

  private isSelf({ entity }: User): boolean {
    return addressOfRecord(entity) === addressOfRecord(this.self);
  }

  private compute(): MeetingState {
    const { users: all = [], locked, lobby, guestKey } = this.feed.state ?? {};
    const waits = (user: User): boolean => lobby !== undefined && statusOf(user) === 'pending';
    const users = all.filter((user) => statusOf(user) !== 'disconnected' && !waits(user));
    const isHost = users.some((user) => this.isSelf(user) && user.roles.includes('host'));
    const participants = users.map((user): Participant => {
      const [status, isSelf] = [statusOf(user), this.isSelf(user)];
      return {
        ...partyOfUser(user),
        status,
        isSelf,
        isHost: user.roles.includes('host'),
        handRaised: user.roles.includes(RAISED_HAND),
        removable: !isSelf && (isHost || this.invited.has(addressOfRecord(user.entity))),
        media: user.endpoints.flatMap(({ media }) => media),
      };
    });
    const entry = lobby === undefined ? undefined : locked ? 'locked' : lobby ? 'lobby' : 'open';
    const waiting = all.filter(waits).map(partyOfUser);
    const takesOrders = entry !== undefined;
    return {
      uri: this.uri,
      participants,
      isHost,
      takesOrders,
      entry,
      waiting,
      guestKey,
      floor: this.floor.state,
    };
  }

  private publish(): void {
    const state = this.compute();
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    this.state = state;
    this.emit('change');
  }
}

export interface FloorOptions {
  /** Where floor control servers may be, beside the SIP server's own origin. */
  floorOrigins?: readonly string[];
  connectFloor?: ConnectFloor;
}

/** Starts the meeting of a call that has reached a focus. */
export function meet(call: Call, focus: string, agent: UserAgent, options: FloorOptions): Meeting {
  const { connectFloor = (address) => new WebSocket(address, 'bfcp'), floorOrigins } = options;
  return new Meeting(call, focus, agent.uri, (uri) =>
    connectFloor(floorAddress(uri, agent.webSocket, floorOrigins)),
  );
}

function partyOfUser({ entity, displayText }: User): ReturnType<typeof partyOf> {
  return partyOf({ uri: entity, name: displayText ?? '' });
}
