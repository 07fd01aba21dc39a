import type { MediaKind } from '../sdp/types';
import type { MediaPeer } from './media-peer';

const LOOK_EVERY_MS = 500;

/** One kind of media that CLUE is ready to take over. */
export interface Flows {
  kind: MediaKind;
  /** The mids of the configured encodings, by the way that they flow. */
  in: string[];
  out: string[];
}

/**
 * Finds the moment at which the basic lines can go (RFC 8848 §4.5.4.1): when CLUE media has taken over
 * each way that they carry, and has had time to reach the far screens, so that neither side sees a gap.
 */
export class Handover {
  private timer?: ReturnType<typeof setTimeout>;
  private goodLooks = 0;
  private closed = false;

  constructor(
    private readonly peer: MediaPeer,
    /** The called side waits longer, so that the two sides' offers do not cross. */
    private readonly looksNeeded: number,
    private readonly current: () => Flows[],
    private readonly retire: (kinds: MediaKind[]) => void,
  ) {}

  watch(): void {
    if (this.timer !== undefined || this.closed || this.current().length === 0) return;
    this.timer = setTimeout(() => void this.look(), LOOK_EVERY_MS);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  private async look(): Promise<void> {
    const candidates = this.current();
    // One stream each way will do: a focus's switched capture may stay empty for as long as it likes.
    const flowing = await Promise.all(
      candidates.flatMap((flows) =>
        (['in', 'out'] as const).map(async (way) => {
          const each = await Promise.all(flows[way].map((mid) => this.peer.flows(mid, way)));
          return each.length === 0 || each.includes(true);
        }),
      ),
    );
    this.timer = undefined;
    if (this.closed) return;
    this.goodLooks = candidates.length > 0 && flowing.every(Boolean) ? this.goodLooks + 1 : 0;
    if (this.goodLooks >= this.looksNeeded) {
      this.goodLooks = 0;
      this.retire(candidates.map(({ kind }) => kind));
    }
    this.watch();
  }
}
