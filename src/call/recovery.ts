import { EventEmitter } from 'eventemitter3';
import type { LinkState } from './media-peer';
import type { Trouble } from './state';

interface RecoveryEvents {
  change: [];
  /** The server should be tried now. */
  hurry: [];
  'restart-ice': [];
  /** A new call should take this one's place. */
  replace: [];
  'give-up': [cause: 'connection-lost' | 'media-failed'];
}

const TICK_MS = 500;
/** Times count only while the server can be reached. The side that follows waits longer, so that steps do not cross. */
const STEPS = {
  'restart-ice': { leading: 1500, following: 3500, every: 6000 },
  replace: { leading: 13_000, following: 17_000, every: 2000 },
};
/** A browser takes about five seconds to call a link interrupted, so a vanished peer is gone within thirty. */
const GIVE_UP_MS = 22_000;
const GIVE_UP_OFFLINE_MS = 120_000;
const HURRY_EVERY_MS = 1000;

/** Mends a connected call, trying the cheap step before the full one: ICE restart, then a new call. */
export class Recovery extends EventEmitter<RecoveryEvents> {
  private link: 'unproven' | 'up' | 'down' = 'unproven';
  private online = true;
  private dialogLost = false;
  private elapsed = { online: 0, offline: 0 };
  private timer?: ReturnType<typeof setInterval>;
  private role: 'leading' | 'following' | 'passive' | null = null;

  get trouble(): Trouble {
    if (!this.role) return null;
    if (this.link === 'down' || this.dialogLost) return 'media';
    return this.online ? null : 'signalling';
  }

  /** A passive side, such as a focus, leaves the mending to the other. */
  start(role: 'leading' | 'following' | 'passive'): void {
    this.role = role;
    this.changed();
  }

  setLink(link: LinkState): void {
    const hopeless = link === 'failed' && (this.role === 'passive' || this.link === 'unproven');
    if (hopeless && this.role)
      return void this.emit('give-up', this.link === 'unproven' ? 'media-failed' : 'connection-lost');
    if (link === 'connected') this.link = 'up';
    else if (link !== 'connecting' && this.link === 'up') this.link = 'down';
    this.changed();
  }

  setOnline(online: boolean): void {
    this.online = online;
    this.changed();
  }

  /** Nothing but a new call will do now. */
  loseDialog(): void {
    this.dialogLost = true;
    this.elapsed = { online: 0, offline: 0 };
    this.changed();
    if (this.online) this.emit('replace');
  }

  close(): void {
    this.role = null;
    clearInterval(this.timer);
    this.removeAllListeners();
  }

  private changed(): void {
    if (!this.role) return;
    if (this.trouble !== 'media' && this.link !== 'unproven') this.elapsed.online = 0;
    if (this.trouble || this.link === 'unproven') this.timer ??= setInterval(() => this.tick(), TICK_MS);
    else {
      clearInterval(this.timer);
      this.timer = undefined;
      this.elapsed.offline = 0;
    }
    this.emit('change');
  }

  private tick(): void {
    const { role, elapsed } = this;
    if (!this.online) {
      elapsed.offline += TICK_MS;
      if (elapsed.offline > GIVE_UP_OFFLINE_MS && this.trouble === 'media')
        this.emit('give-up', 'connection-lost');
      else if (elapsed.offline <= GIVE_UP_OFFLINE_MS && elapsed.offline % HURRY_EVERY_MS === 0)
        this.emit('hurry');
      return;
    }
    elapsed.online += TICK_MS;
    if (elapsed.online > GIVE_UP_MS)
      return void this.emit('give-up', this.trouble ? 'connection-lost' : 'media-failed');
    if (!this.trouble || !role || role === 'passive') return;
    for (const step of this.dialogLost ? (['replace'] as const) : (['restart-ice', 'replace'] as const)) {
      const since = elapsed.online - (this.dialogLost ? 0 : STEPS[step][role]);
      if (since >= 0 && since % STEPS[step].every === 0) this.emit(step);
    }
  }
}
