/** All that arrives from one site: sorts packets into sources, and reports back to the sender. */
import { receives } from '../../../src/sdp/direction';
import { Arrivals } from './arrivals';
import type { MediaSlot } from './description';
import { type Report, writeReceiverReport, writeRemb } from './packets/rtcp';
import { extensionOf, type RtpPacket } from './packets/rtp';
import { Source } from './source';
import { SiteClock, type Stream } from './stream';

const MAX_SSRCS = 512;
const BLOCKS_PER_REPORT = 31;
const BITRATES = { least: 100_000, first: 2_500_000, most: 20_000_000 };

/** Where an SSRC belongs: its m-line, and its place among the line's rids. */
interface Origin {
  line: MediaSlot;
  place: number;
}

export class Intake {
  readonly sources = new Map<string, Source>();
  private lines: readonly MediaSlot[] = [];
  private readonly bySsrc = new Map<number, Origin>();
  private readonly siteClock = new SiteClock();
  private arrivals = new Arrivals();
  private arrivalId?: number;
  private midId?: number;
  /** For a sender without transport-wide feedback. */
  private bitrate = BITRATES.first;

  constructor(private readonly sendRtcp: (data: Buffer) => void) {}

  /** `lines` holds those agreed and those on offer. */
  configure(lines: readonly MediaSlot[]): void {
    for (const [mid, source] of this.sources) {
      if (lines.some((line) => line.mid === mid && line.format.kind === source.kind)) continue;
      source.close();
      this.sources.delete(mid);
    }
    for (const { mid, format } of lines)
      if (!this.sources.has(mid))
        this.sources.set(mid, new Source(format.kind, this.siteClock, this.sendRtcp));
    this.lines = lines;
    // A sender stops naming the mid once it has had a report, so what was learnt must outlast an offer.
    for (const [ssrc, origin] of this.bySsrc) {
      const line = lines.find(({ mid }) => mid === origin.line.mid);
      if (line) origin.line = line;
      else this.bySsrc.delete(ssrc);
    }
    for (const line of lines.filter(({ remote }) => !remote?.rids.length))
      for (const ssrc of line.remote?.ssrcs ?? []) this.learn(ssrc, { line, place: 0 });
    const ids = lines.map(({ remote, format }) => (remote?.format ?? format).ids);
    this.arrivalId = ids.find(({ arrival }) => arrival)?.arrival;
    this.midId = ids.find(({ mid }) => mid)?.mid;
  }

  /** A new association numbers its packets anew. */
  restart(): void {
    this.arrivals = new Arrivals();
    for (const source of this.sources.values()) source.restart();
  }

  receive(packet: RtpPacket, now: number): void {
    const number = extensionOf(packet, this.arrivalId);
    if (number?.length === 2) this.arrivals.note(number.readUInt16BE(), packet.ssrc, now);
    const origin = this.bySsrc.get(packet.ssrc) ?? this.find(packet);
    if (!origin || !receives(origin.line.direction)) return;
    const { line, place } = origin;
    const source = this.sources.get(line.mid);
    const { format } = line;
    if (packet.payloadType === format.rtx) source?.repair(packet, format, now, place);
    else if (carries(line, packet)) source?.receive(packet, format, now, place);
  }

  noteReport(report: Extract<Report, { type: 'sender' }>, now: number): void {
    this.streams.find(({ ssrc }) => ssrc === report.ssrc)?.noteReport(report, now);
  }

  tick(now: number): void {
    for (const report of this.arrivals.takeReports()) this.sendRtcp(report);
    for (const source of this.sources.values()) source.tick(now);
  }

  report(now: number): void {
    const streams = this.streams.flatMap((stream) => stream.takeReception(now) ?? []);
    for (let at = 0; at < streams.length; at += BLOCKS_PER_REPORT)
      this.sendRtcp(writeReceiverReport(streams.slice(at, at + BLOCKS_PER_REPORT)));
    if (this.arrivalId !== undefined || streams.length === 0) return;
    // The loss-based controller of draft-ietf-rmcat-gcc-02 §6.
    const loss = Math.max(...streams.map(({ fraction }) => fraction));
    const factor = loss > 0.1 ? 1 - loss / 2 : loss < 0.02 ? 1.08 : 1;
    this.bitrate = Math.min(BITRATES.most, Math.max(BITRATES.least, Math.round(this.bitrate * factor)));
    this.sendRtcp(
      writeRemb(
        this.bitrate,
        streams.map(({ ssrc }) => ssrc),
      ),
    );
  }

  /** For each m-line with layers, the tallest picture that anyone has a use for. */
  wantedHeights(): [mid: string, height: number][] {
    return this.lines
      .filter(({ remote }) => remote?.rids.length)
      .map(({ mid }) => [mid, this.sources.get(mid)?.wantedHeight ?? Infinity]);
  }

  private get streams(): Stream[] {
    return [...this.sources.values()].flatMap(({ streams }) => streams);
  }

  /** RFC 9143 §9.2: by mid, or else by a payload type that only one line receives. Then by rid (RFC 8852). */
  private find(packet: RtpPacket): Origin | undefined {
    const mid = extensionOf(packet, this.midId)?.toString();
    const matches = this.lines.filter((line) =>
      mid === undefined ? receives(line.direction) && carries(line, packet) : line.mid === mid,
    );
    const [line, second] = matches;
    if (!line || second) return undefined;
    const { format = line.format, rids = [] } = line.remote ?? {};
    const rid = extensionOf(packet, format.ids.rid) ?? extensionOf(packet, format.ids.repairedRid);
    const place = rids.length > 0 ? rids.indexOf(String(rid)) : 0;
    return place < 0 ? undefined : this.learn(packet.ssrc, { line, place });
  }

  private learn(ssrc: number, origin: Origin): Origin {
    this.bySsrc.set(ssrc, origin);
    if (this.bySsrc.size > MAX_SSRCS) this.bySsrc.delete(this.bySsrc.keys().next().value!);
    return origin;
  }
}

function carries({ format, remote }: MediaSlot, { payloadType }: RtpPacket): boolean {
  return payloadType === format.payloadType || payloadType === remote?.format.payloadType;
}
