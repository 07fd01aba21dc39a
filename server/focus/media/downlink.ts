/** Works out how much video a site's link takes, from its transport-wide feedback. */
import { SEQUENCES, unwrap } from './packets/serial';

interface Sample {
  sent: number;
  /** On the site's clock. Absent for a packet that was lost. */
  arrived: number | undefined;
  bytes: number;
}

/** Fills the link up to `rate` with padding for a moment. `last` is its final packet, once it is over. */
interface Probe {
  rate: number;
  from: number;
  bytes: number;
  last?: number;
  samples: Sample[];
}

const RING = 8192;
/** Longer than a key frame takes to pass, so that only a queue that stays counts. */
const WINDOW_MS = 400;
const WINDOWS_REMEMBERED = 30;
const QUEUE_MS = 60;
/** Less than this is taken for a noisy link, on which a smaller picture would lose as much. */
const HEAVY_LOSS = { share: 0.15, packets: 8 };
const HEADROOM = 0.85;
/** A backlog is cleared within the headroom. */
const CATCH_UP = 1.1;
const LEAST_LIMIT = 150_000;
/** A probe that fails queues some 50 ms, which a jitter buffer hides. */
const PROBE = { step: 1.4, ms: 300, tailMs: 100, jitterMs: 5, queueMs: 20, keeps: 0.9, patienceMs: 1500 };
const PAUSE_MS = { least: 2000, most: 4000 };
/** UDP, IP, RTP with its extensions, and the SRTP tag. */
export const OVERHEAD_BYTES = 68;

const arrivedOf = (samples: readonly Sample[]) =>
  samples.filter((sample): sample is Sample & { arrived: number } => sample.arrived !== undefined);
const leastDelay = (samples: readonly Sample[]): number =>
  arrivedOf(samples).reduce((least, { sent, arrived }) => Math.min(least, arrived - sent), Infinity);

function deliveredRate(samples: readonly Sample[]): number {
  const [first, ...rest] = arrivedOf(samples);
  if (!first) return 0;
  const ms = rest.reduce((last, { arrived }) => Math.max(last, arrived), first.arrived + 1) - first.arrived;
  return (8000 * rest.reduce((sum, { bytes }) => sum + bytes, 0)) / ms;
}

/** Only losses among arrivals count: an outage says nothing of the link's rate. */
function losesHeavily(samples: readonly Sample[]): boolean {
  const came = ({ arrived }: Sample): boolean => arrived !== undefined;
  const span = samples.findLastIndex(came) - samples.findIndex(came) + 1;
  const lost = span - arrivedOf(samples).length;
  return lost >= HEAVY_LOSS.packets && lost > span * HEAVY_LOSS.share;
}

export class Downlink {
  /** In bits per second. A link is taken to be fast until it shows otherwise. */
  limit = Infinity;
  private readonly sentAt = new Float64Array(RING);
  private readonly sizes = new Uint16Array(RING);
  private next = 0;
  private unreported = 0;
  private window: Sample[] = [];
  /** The least delay of each recent window. The least of them is that of an empty queue. */
  private delays: number[] = [];
  private loweredAt = -Infinity;
  private probe?: Probe;
  private pause = { ms: PAUSE_MS.least, until: 0 };

  /** How fast video may leave for a moment, in bits per second. */
  get pace(): number {
    return this.probe && this.probe.last === undefined ? this.probe.rate : this.limit * CATCH_UP;
  }

  /** Returns the packet's transport-wide number. */
  noteSent(payloadBytes: number, now: number): number {
    const bytes = payloadBytes + OVERHEAD_BYTES;
    this.sentAt[this.next % RING] = now;
    this.sizes[this.next % RING] = bytes;
    if (this.probe) this.probe.bytes += bytes;
    return this.next++ % SEQUENCES;
  }

  /** A packet that was sent again is reported again, and only its first report counts. */
  noteArrivals(base: number, times: readonly (number | undefined)[], now: number): void {
    const first = unwrap(base, this.next, SEQUENCES);
    const end = Math.min(first + times.length, this.next);
    for (let index = Math.max(first, this.unreported, this.next - RING); index < end; index++) {
      const place = index % RING;
      const sample = { sent: this.sentAt[place]!, arrived: times[index - first], bytes: this.sizes[place]! };
      if (sample.sent - (this.window[0] ?? sample).sent >= WINDOW_MS) this.judge(this.window.splice(0), now);
      this.window.push(sample);
      if (this.probe && index <= (this.probe.last ?? Infinity)) this.probe.samples.push(sample);
      this.unreported = index + 1;
    }
  }

  /** How many bytes of padding to send now, where the site has a use for `wanted` bits per second. */
  padding(wanted: number, now: number): number {
    if (!this.probe && wanted > this.limit && now >= this.pause.until)
      this.probe = { rate: this.limit * PROBE.step, from: now, bytes: 0, samples: [] };
    const { probe } = this;
    if (!probe) return 0;
    const elapsed = now - probe.from;
    if (elapsed <= PROBE.ms) return Math.max(0, (probe.rate * elapsed) / 8000 - probe.bytes);
    probe.last ??= this.next - 1;
    if (this.unreported > probe.last || elapsed > PROBE.patienceMs) this.endProbe(probe, now);
    return 0;
  }

  private endProbe({ rate, from, samples }: Probe, now: number): void {
    this.probe = undefined;
    const tail = samples.filter(({ sent }) => sent >= from + PROBE.ms - PROBE.tailMs);
    const queue = leastDelay(tail) - Math.min(leastDelay(samples), ...this.delays);
    const passed = queue < PROBE.queueMs && !losesHeavily(samples);
    // A rate a little over the link's forms only a short queue, and then what arrived is the measure.
    const proven = queue > PROBE.jitterMs ? Math.min(rate, deliveredRate(samples)) : rate;
    if (passed) this.limit = Math.max(this.limit, PROBE.keeps * proven);
    const { ms } = this.pause;
    this.pause = passed
      ? { ms: PAUSE_MS.least, until: now }
      : { ms: Math.min(2 * ms, PAUSE_MS.most), until: now + ms };
  }

  private judge(window: readonly Sample[], now: number): void {
    const [first, ...rest] = arrivedOf(window);
    if (!first) return;
    const [delay, previous = Infinity] = [leastDelay(window), this.delays.at(-1)];
    this.delays = [...this.delays.slice(1 - WINDOWS_REMEMBERED), delay];
    const draining = delay < previous - QUEUE_MS / 4;
    const queued = delay - Math.min(...this.delays) > QUEUE_MS && !draining;
    if (first.sent < this.loweredAt || rest.length < HEAVY_LOSS.packets || !(queued || losesHeavily(window)))
      return;
    // A full link delivers at its own rate. A site that only stalled reads its backlog at once, which lowers nothing.
    this.limit = Math.max(LEAST_LIMIT, Math.min(this.limit, HEADROOM * deliveredRate(window)));
    this.loweredAt = now;
    this.probe = undefined;
    this.pause.until = now + this.pause.ms;
  }
}
