import { EventEmitter } from 'eventemitter3';
import { type Party, partyOf } from '../sip/address';
import type { IncomingMessage } from '../sip/message';
import { refer } from '../sip/refer';
import {
  DISPLAY_LEFT,
  readSharing,
  serverSharesVideo,
  sharingHeaders,
  type SharingOrder,
} from '../sip/shared-video';
import type { Call } from './call';
import { referFailureOf } from './end-cause';
import type { ReferFailure } from './meeting-state';

/** The device that has, or is asked to take, a call's video. */
export interface Display {
  party: Party;
  status: 'asking' | 'showing' | 'released';
}

type Failure = ReferFailure | 'unsupported';

export type SharingNews = { type: 'display-failed'; reason: Failure } | { type: 'display-left' };

/** Longer than an offer takes that has met a 491 or two. */
const PLAIN_WITHIN_MS = 10_000;
const UNSUPPORTED = [405, 420, 501];

/** The controller's part in one call that is shared with a display. The server's SCC AS does the rest. */
export class Sharing extends EventEmitter<{ change: []; news: [news: SharingNews] }> {
  display: Display | null = null;
  /** Whether the server knows of the display. */
  private referred = false;
  private wantedClue = true;

  constructor(
    private readonly call: Call,
    private readonly domain: string,
  ) {
    super();
    call.session.on('refreshed', (message) => this.refreshed(message));
  }

  async send(uri: string): Promise<void> {
    const { call, display: before } = this;
    if (call.state.phase.type !== 'connected' || (before && before.status !== 'released')) return;
    if (call.state.focus) return this.fail('unsupported');
    const asking: Display = { party: partyOf({ uri, name: '' }), status: 'asking' };
    if (!before) this.wantedClue = call.wantsClue;
    this.referred = before !== null;
    this.show(asking);

    const supported = await serverSharesVideo(call.session.host, this.domain);
    if (this.display !== asking) return;
    const plain = supported && (await this.makePlain());
    if (this.display !== asking) return;
    this.referred ||= plain;
    const failure = plain ? await this.order('send', asking) : supported ? 'failed' : 'unsupported';
    if (this.display !== asking) return;
    if (!failure) return this.show({ ...asking, status: 'showing' });
    if (before) this.show(before);
    else this.restore();
    if (failure !== 'cancelled') this.fail(failure);
  }

  async release(): Promise<void> {
    const { display } = this;
    if (display?.status !== 'showing') return;
    const failure = await this.order('release', display);
    if (this.display !== display) return;
    if (failure) this.fail(failure);
    else this.show({ ...display, status: 'released' });
  }

  /** Also withdraws a request that the display has not answered. */
  async takeBack(): Promise<void> {
    const { display } = this;
    if (!display) return;
    const failure = this.referred ? await this.order('take-back', display) : null;
    if (!this.display) return;
    if (failure) this.fail(failure);
    else this.restore();
  }

  /** CLUE's encodings share one transport, so only a basic video line can go to another device. */
  private makePlain(): Promise<boolean> {
    const { call } = this;
    call.wish({ clue: false });
    call.setStream('video', true);
    return new Promise((resolve) => {
      const done = (plain: boolean): void => {
        clearTimeout(timer);
        call.off('state', look);
        resolve(plain);
      };
      const look = (): void => {
        const { phase, clue, basic } = call.state;
        if (phase.type === 'ended') done(false);
        else if (clue === 'off' && basic.includes('audio') && basic.includes('video')) done(true);
      };
      const timer = setTimeout(() => done(false), PLAIN_WITHIN_MS);
      call.on('state', look);
      look();
    });
  }

  private async order(order: SharingOrder, { party }: Display): Promise<Failure | null> {
    const { host, dialog } = this.call.session;
    if (!dialog) return 'failed';
    const referral = { uri: party.uri, name: '', method: order === 'send' ? 'INVITE' : 'BYE' };
    const { status, accepted } = await refer(host, dialog, referral, sharingHeaders(order, dialog));
    return !accepted && UNSUPPORTED.includes(status) ? 'unsupported' : referFailureOf(status);
  }

  private refreshed(message: IncomingMessage): void {
    if (!this.display || readSharing(message).word !== DISPLAY_LEFT[1]) return;
    this.restore();
    this.emit('news', { type: 'display-left' });
  }

  private restore(): void {
    if (this.referred) this.call.setStream('video', true);
    this.call.wish({ clue: this.wantedClue });
    this.show(null);
  }

  private fail(reason: Failure): void {
    if (this.call.state.phase.type !== 'ended') this.emit('news', { type: 'display-failed', reason });
  }

  private show(display: Display | null): void {
    this.display = display;
    this.emit('change');
  }
}
