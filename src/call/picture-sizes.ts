import { EventEmitter } from 'eventemitter3';
import type { Channel } from './media-peer';

/** In a focus's Contact: it listens for picture sizes. */
export const SIZES_FEATURE = '+triptych.sizes';
/** Odd, and so never one that Triptych offers for CLUE. */
export const SIZES_STREAM_ID = 1;

const MAX_MESSAGE_LENGTH = 4096;

function read(data: string | Uint8Array): Map<string, number> | undefined {
  if (typeof data !== 'string' || data.length > MAX_MESSAGE_LENGTH) return undefined;
  try {
    const entries = Object.entries(JSON.parse(data) as Record<string, unknown>);
    return new Map(entries.flatMap(([mid, height]) => (typeof height === 'number' ? [[mid, height]] : [])));
  } catch {
    return undefined;
  }
}

/**
 * Each side tells the other the tallest picture that it has a use for, by mid. SDP could say that only with an
 * offer for each resize, and CLUE not at all.
 */
export class PictureSizes extends EventEmitter<{ change: [] }> {
  private heard?: Map<string, number>;
  private latest = '{}';
  private told?: string;
  private open = false;

  /** A focus does not speak first, since most devices have no such channel. */
  constructor(
    private readonly channel: Channel,
    private readonly speaksFirst: boolean,
    onClose: () => void,
  ) {
    super();
    channel.on('open', () => {
      this.open = true;
      this.flush();
    });
    channel.on('message', (data) => {
      this.heard = read(data) ?? this.heard;
      this.flush();
      this.emit('change');
    });
    channel.on('close', onClose);
  }

  wanted(mid: string): number {
    return this.heard?.get(mid) ?? Infinity;
  }

  /** An m-line that is left out, or infinite, has no limit. */
  tell(heights: Iterable<readonly [mid: string, height: number]>): void {
    this.latest = JSON.stringify(Object.fromEntries(heights));
    this.flush();
  }

  private flush(): void {
    if (!this.open || this.told === this.latest || !(this.speaksFirst || this.heard)) return;
    this.channel.send((this.told = this.latest));
  }
}
