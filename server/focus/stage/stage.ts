import { EventEmitter } from 'eventemitter3';
import type { Wishes } from '../../../src/call/state';
import type { Medium } from '../../../src/conference/model';
import { Router } from './router';
import { type SeatOptions, Site } from './site';
import { SAMPLE_MS, Speakers } from './speakers';

export type { SeatOptions };

export interface Seat {
  /** For the roster: one for each stream that the site can send. */
  readonly media: Medium[];
  /** Holds back its voice, or passes it again. */
  silence(silenced: boolean): void;
  leave(): void;
}

interface StageEvents {
  /** Some seat's `media` has changed. */
  media: [];
  /** Something failed for one site; the others carry on. */
  problem: [error: unknown];
}

/** Changes within this time go into one advertisement. */
const MERGE_MS = 100;

/** What the focus advertises, configures and forwards in one conference. */
export class Stage extends EventEmitter<StageEvents> {
  static readonly initialWishes: Wishes = {
    offered: null,
    basic: { audio: true, video: true },
    choose: () => [],
  };

  private readonly seats = new Map<Seat, { site: Site; router: Router }>();
  private readonly speakers = new Speakers<Site>();
  private presenter: Seat | null = null;
  private sites = 0;
  private sourceIds = 0;
  private due = false;
  private sampling?: ReturnType<typeof setInterval>;
  private merging?: ReturnType<typeof setTimeout>;

  seat(options: SeatOptions): Seat {
    const { call, peer } = options;
    const site = new Site(options, ++this.sites, () => ++this.sourceIds);
    const changed = () => (call.state.phase.type === 'ended' ? seat.leave() : this.soon());
    const seat: Seat = {
      get media() {
        return site.media;
      },
      silence: (silenced) => {
        site.silenced = silenced;
        this.soon();
      },
      leave: () => {
        if (!this.seats.delete(seat)) return;
        call.off('state', changed);
        peer.switchboard.off('feeds', changed).off('switched', changed);
        this.unseat(seat, site);
      },
    };
    call.on('state', changed);
    peer.switchboard.on('feeds', changed).on('switched', changed);
    this.seats.set(seat, { site, router: new Router(site, this.speakers) });
    this.speakers.add(site);
    this.guard(() => site.describe(false));
    this.sampling ??= setInterval(() => this.sample(), SAMPLE_MS);
    this.advertiseSoon();
    this.soon();
    return seat;
  }

  /** Only this site's presentation is advertised and forwarded. */
  setPresenter(seat: Seat | null): void {
    this.presenter = seat;
    this.soon();
  }

  close(): void {
    this.removeAllListeners();
    for (const seat of this.seats.keys()) seat.leave();
  }

  private unseat(seat: Seat, site: Site): void {
    if (this.presenter === seat) this.presenter = null;
    this.speakers.remove(site);
    this.guard(() => {
      for (const mid of site.peer.feeds.keys()) site.peer.forward(mid, null);
    });
    if (this.seats.size > 0) {
      this.advertiseSoon();
      return this.soon();
    }
    clearInterval(this.sampling);
    clearTimeout(this.merging);
    this.sampling = this.merging = undefined;
  }

  private sample(): void {
    this.speakers.sample((site) => this.guard(() => site.routeOf(site.part.voice)?.inlet.takeLevel()) ?? 0);
    this.soon();
  }

  /** Calls report changes from inside their own work, which a new wish must not interrupt. */
  private soon(): void {
    if (this.due) return;
    this.due = true;
    void Promise.resolve().then(() => {
      this.due = false;
      this.reconcile();
    });
  }

  private reconcile(): void {
    const seated = [...this.seats];
    const changed = seated.filter(([seat, { site }]) =>
      this.guard(() => site.describe(seat === this.presenter)),
    );
    const demand = new Set(seated.flatMap(([, { router }]) => this.guard(() => router.route()) ?? []));
    for (const [, { site }] of seated) this.guard(() => site.supply(demand));
    if (changed.length === 0) return;
    this.advertiseSoon();
    this.guard(() => this.emit('media'));
  }

  private advertiseSoon(): void {
    this.merging ??= setTimeout(() => {
      this.merging = undefined;
      const sites = [...this.seats.values()].map(({ site }) => site);
      for (const site of sites) {
        this.guard(() => site.tell(sites.filter((other) => other !== site).map(({ part }) => part)));
      }
    }, MERGE_MS);
  }

  private guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.emit('problem', error);
      return undefined;
    }
  }
}
