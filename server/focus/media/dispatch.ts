/** All that leaves for one site: its outlets, and how they share its link. */
import { allocate, MARGIN } from './allocate';
import { Downlink, OVERHEAD_BYTES } from './downlink';
import { type Line, Outlet, PADDING_BYTES, type Wire } from './outlet';
import { Pacer } from './pacer';
import type { Report } from './packets/rtcp';

/** For how long after a loss each packet of sound goes twice. */
const DOUBLING_MS = 15_000;
/** Bounds the work of one tick, and with that a probe to some 10 Mbit/s. */
const MAX_PADDING_PACKETS = 200;

export class Dispatch {
  readonly outlets = new Map<string, Outlet>();
  private readonly bySsrc = new Map<number, Outlet>();
  private readonly downlink = new Downlink();
  private readonly pacer = new Pacer(this.downlink);
  private lostAt = -Infinity;

  constructor(
    private readonly wire: Wire,
    private readonly onSwitch: () => void,
  ) {}

  outlet(mid: string): Outlet {
    const outlet = this.outlets.get(mid) ?? new Outlet(this.wire, this.downlink, this.pacer, this.onSwitch);
    this.outlets.set(mid, outlet);
    return outlet;
  }

  /** Nothing leaves on an m-line without a `line`. */
  configure(lines: readonly { mid: string; line: Line | undefined }[], now: number): void {
    this.bySsrc.clear();
    for (const { mid, line } of lines) {
      this.outlet(mid).configure(line, now);
      if (line) this.bySsrc.set(line.ssrc, this.outlet(mid));
    }
  }

  drop(mid: string, now: number): void {
    this.outlets.get(mid)?.configure(undefined, now);
    this.outlets.delete(mid);
  }

  noteReport(report: Report, now: number): void {
    if (report.type === 'arrivals') return this.downlink.noteArrivals(report.base, report.times, now);
    const outlet = 'ssrc' in report ? this.bySsrc.get(report.ssrc) : undefined;
    if (report.type === 'keyFrame') outlet?.requestKeyFrame(now);
    if (report.type === 'nack' && outlet?.resend(report.sequences, now)) this.lostAt = now;
    if (report.type === 'loss' && outlet && report.fraction > 0) this.lostAt = now;
  }

  tick(now: number): void {
    const outlets = [...this.outlets.values()];
    this.pacer.drain(now);
    if (this.downlink.limit < Infinity) this.share(outlets, now);
    for (const outlet of outlets) {
      outlet.doubles = now - this.lostAt < DOUBLING_MS;
      outlet.tick(now);
    }
  }

  report(now: number): void {
    for (const outlet of this.outlets.values()) outlet.report(now);
  }

  private share(outlets: readonly Outlet[], now: number): void {
    const claims = outlets.map((outlet) => outlet.claim);
    allocate(claims, this.downlink.limit).forEach((layers, index) => {
      outlets[index]!.granted = layers < claims[index]!.rates.length ? layers : Infinity;
    });
    const wanted = claims.reduce((sum, { rates }) => sum + (rates.at(-1) ?? 0), 0);
    const packets = this.downlink.padding(wanted * MARGIN, now) / (PADDING_BYTES + OVERHEAD_BYTES);
    outlets.some((outlet) => outlet.pad(Math.min(Math.ceil(packets), MAX_PADDING_PACKETS), now));
  }
}
