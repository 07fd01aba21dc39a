import type { ClueInfo } from '../clue/model';
import { receives, sends } from '../sdp/direction';
import type { MediaKind } from '../sdp/types';
import type { ClueLink } from './clue-link';
import { encodingsOf, outputOf, remoteStreams } from './encodings';
import type { Line } from './plan';
import type { MediaPeer } from './media-peer';

const LOOK_EVERY_MS = 500;

/** One kind of media that CLUE is ready to take over. */
export interface Flows {
  kind: MediaKind;
  /** The mids of the configured encodings, by the way that they flow. */
  in: string[];
  out: string[];
}

/** The kinds of media whose basic line is needless each way: CLUE carries it, or there is nothing to carry. */
export function takenOver(lines: readonly Line[], clue: ClueLink, offered: ClueInfo | null): Flows[] {
  const basics = lines.filter(({ role }) => role.type === 'basic');
  if (basics.length === 0) return [];
  const incoming = remoteStreams(lines, clue.receiving).filter(({ capture }) => capture);
  const outgoing = lines.filter((line) => line.role.type === 'ours' && outputOf(line, offered, clue.sending));
  if (incoming.length + outgoing.length === 0) return [];
  const advertised = encodingsOf(clue.advertisement).map(({ label }): string | undefined => label);

  return basics.flatMap(({ kind, direction }) => {
    const mids = (all: readonly { mid: string; kind: MediaKind }[]): string[] =>
      all.filter((each) => each.kind === kind).map(({ mid }) => mid);
    const [taken, given] = [mids(incoming), mids(outgoing)];
    const couldTake = lines.some(
      (line) =>
        line.role.type === 'theirs' &&
        line.kind === kind &&
        line.remote.sends &&
        advertised.includes(line.role.label),
    );
    const nothingToGive = clue.roles.provider && !encodingsOf(offered).some((each) => each.kind === kind);
    const needless =
      (couldTake || !receives(direction)) && (given.length > 0 || nothingToGive || !sends(direction));
    return needless ? { kind, in: taken, out: given } : [];
  });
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
