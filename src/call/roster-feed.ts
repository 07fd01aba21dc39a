import { EventEmitter } from 'eventemitter3';
import type { ConferenceState } from '../conference/model';
import { Roster } from '../conference/roster';
import { CONFERENCE_INFO_TYPE } from '../conference/write';
import { messageOf } from '../sip/describer';
import type { Header } from '../sip/header';
import type { Host } from '../sip/host';
import type { IncomingRequest } from '../sip/message';
import { Subscription, type SubscriptionEnd } from '../sip/subscription';

interface RosterFeedEvents {
  change: [before: ConferenceState | null, after: ConferenceState];
  'bad-document': [detail: string];
}

/** RFC 6665 §4.1.3: after these, a new subscription would fare no better. */
const FINAL_REASONS = ['rejected', 'noresource', 'invariant'];
const FINAL_STATUSES = [403, 404, 405, 489, 501, 603];
const MAX_RETRY_MS = 30_000;

/** Keeps a conference's state up to date through the `conference` event package (RFC 4575). */
export class RosterFeed extends EventEmitter<RosterFeedEvents> {
  private readonly roster = new Roster();
  private subscription?: Subscription;
  private timer?: ReturnType<typeof setTimeout>;
  /** Subscriptions in a row that have failed or ended early. */
  private failures = 0;
  private awaitingFullState = false;

  constructor(
    private readonly host: Host,
    private readonly uri: string,
    private readonly headers: readonly Header[],
  ) {
    super();
    this.subscribe();
  }

  get state(): ConferenceState | null {
    return this.roster.state;
  }

  /** Asks for the full state, for when notifications may have been lost. */
  refresh(): void {
    if (this.subscription) this.subscription.refresh();
    else this.subscribe();
  }

  close(): void {
    clearTimeout(this.timer);
    this.subscription?.close();
    this.removeAllListeners();
  }

  private subscribe(): void {
    clearTimeout(this.timer);
    this.roster.reset();
    this.awaitingFullState = false;
    const started = Date.now();
    this.subscription = new Subscription(this.host, {
      method: 'SUBSCRIBE',
      event: 'conference',
      to: this.uri,
      headers: [['Accept', CONFERENCE_INFO_TYPE], ...this.headers],
    });
    this.subscription.on('notify', (notify) => this.apply(notify));
    this.subscription.on('ended', (end) => {
      if (Date.now() - started > MAX_RETRY_MS) this.failures = 0;
      this.ended(end);
    });
  }

  private apply({ body }: IncomingRequest): void {
    if (!body.trim()) return;
    const before = this.roster.state;
    try {
      const result = this.roster.apply(body);
      if (result === 'gap' && !this.awaitingFullState) this.refresh();
      if (result !== 'stale') this.awaitingFullState = result === 'gap';
    } catch (error) {
      return void this.emit('bad-document', messageOf(error));
    }
    const after = this.roster.state;
    if (after && after !== before) this.emit('change', before, after);
  }

  private ended(end: SubscriptionEnd): void {
    this.subscription = undefined;
    if (end.type === 'refused' ? FINAL_STATUSES.includes(end.status) : FINAL_REASONS.includes(end.reason))
      return;
    const asked = end.type === 'terminated' ? Math.min(end.retryAfter ?? 0, 3600) * 1000 : 0;
    const backOff = Math.min(500 * (2 ** this.failures++ - 1), MAX_RETRY_MS);
    this.timer = setTimeout(() => this.subscribe(), Math.max(asked, backOff));
  }
}
