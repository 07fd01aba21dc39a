export const HISTORY_LENGTH = 512;

/** A stream's latest packets, by extended sequence number. */
export class History<T extends { index: number; at: number }> {
  private readonly ring = new Array<T | undefined>(HISTORY_LENGTH);

  get(index: number): T | undefined {
    const entry = this.ring[index & (HISTORY_LENGTH - 1)];
    return entry?.index === index ? entry : undefined;
  }

  add(entry: T): void {
    this.ring[entry.index & (HISTORY_LENGTH - 1)] = entry;
  }

  forget(before = Infinity): void {
    this.ring.forEach((entry, place) => {
      if (entry && entry.at < before) this.ring[place] = undefined;
    });
  }
}
