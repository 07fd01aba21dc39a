const PERIOD_MS = 1000;

/** A stream's bit rate over the last two seconds or so in which it flowed. */
export class RateMeter {
  /** Absent during the first second. */
  bitrate?: number;
  private bytes = 0;
  private since = -Infinity;

  add(bytes: number, now: number): void {
    const ms = now - this.since;
    if (ms >= PERIOD_MS) {
      const sample = (8000 * this.bytes) / ms;
      // A longer gap is a pause, after which the stream will be as it was.
      if (ms < 3 * PERIOD_MS) this.bitrate = (sample + (this.bitrate ?? sample)) / 2;
      this.bytes = 0;
      this.since = now;
    }
    this.bytes += bytes;
  }
}
