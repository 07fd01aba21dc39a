import type { ConferenceState } from '../../src/conference/model';
import { CONFERENCE_INFO_TYPE, writeConferenceInfo } from '../../src/conference/write';
import type { Dialog } from '../../src/sip/dialog';
import { readParameterized } from '../../src/sip/header';
import type { Host } from '../../src/sip/host';
import type { IncomingRequest } from '../../src/sip/message';
import { Notifier } from '../../src/sip/notifier';
import type { Member } from './member';

interface Subscriber {
  member: Member;
  notifier: Notifier;
  version: number;
  told?: ConferenceState;
}

/** Changes within this time go into one notification. */
const MERGE_MS = 50;
export const MAX_SUBSCRIPTIONS_PER_MEMBER = 4;

/** The conference notification service of RFC 4575. */
export class Publisher {
  private readonly subscribers = new Set<Subscriber>();
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly host: Host,
    private readonly stateFor: (viewer: Member) => ConferenceState,
  ) {}

  subscribe(request: IncomingRequest, member: Member | undefined, dialog?: Dialog): void {
    const event = readParameterized(request.header('event') ?? '').value.toLowerCase();
    const accepted = request.list('accept').map((type) => readParameterized(type).value.toLowerCase());
    if (event !== 'conference') return void request.reply(489, { headers: [['Allow-Events', 'conference']] });
    if (!member) return void request.reply(403, { reason: 'Participants Only' });
    if (
      accepted.length > 0 &&
      !accepted.some((type) => [CONFERENCE_INFO_TYPE, 'application/*', '*/*'].includes(type))
    ) {
      return void request.reply(406);
    }
    // The oldest gives way, since a client that lost its socket cannot end what it had.
    for (const old of this.of(member).slice(0, 1 - MAX_SUBSCRIPTIONS_PER_MEMBER))
      old.notifier.terminate('rejected');

    const subscriber: Subscriber = { member, notifier: new Notifier(this.host, request, dialog), version: 0 };
    this.subscribers.add(subscriber);
    subscriber.notifier.on('ended', () => this.subscribers.delete(subscriber));
    subscriber.notifier.on('refreshed', () => this.tell(subscriber, undefined));
    this.tell(subscriber, undefined);
  }

  changed(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      for (const subscriber of this.subscribers) this.tell(subscriber, subscriber.told);
    }, MERGE_MS);
  }

  /** RFC 4575 §3.3: a subscription ends when its participant leaves. */
  drop(member: Member): void {
    for (const { notifier } of this.of(member)) notifier.terminate('noresource');
  }

  close(): void {
    clearTimeout(this.timer);
    for (const { notifier } of this.subscribers) notifier.terminate('noresource');
  }

  private of(member: Member): Subscriber[] {
    return [...this.subscribers].filter((subscriber) => subscriber.member === member);
  }

  private tell(subscriber: Subscriber, previous: ConferenceState | undefined): void {
    const state = this.stateFor(subscriber.member);
    if (previous && JSON.stringify(state) === JSON.stringify(previous)) return;
    subscriber.told = state;
    const content = writeConferenceInfo(state, ++subscriber.version, previous);
    subscriber.notifier.notify({ type: CONFERENCE_INFO_TYPE, content });
  }
}
