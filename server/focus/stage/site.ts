import { randomUUID } from 'node:crypto';
import type { Call } from '../../../src/call/call';
import type { Chooser } from '../../../src/call/state';
import { Catalogue } from '../../../src/clue/catalogue';
import type { Capture, ClueInfo } from '../../../src/clue/model';

import { describeRoom } from '../../../src/clue/room';
import type { Medium } from '../../../src/conference/model';
import { assignEncodings } from '../../../src/layout/assign';
import type { MediaKind } from '../../../src/sdp/types';

import type { ForwardingPeer, Route } from '../media/engine';
import { advertise } from './advertise';
import { type Identity, NO_PART, type Part, partOf, type Source, sourcesOf } from './part';
import { bestView } from './places';

export interface SeatOptions {
  call: Call;
  peer: ForwardingPeer;
  name: string;
  anonymous: boolean;
}

/** How long a site that agreed on CLUE has to advertise, before its basic streams stand in for its scene. */
const ADVERTISEMENT_WAIT_MS = 3_000;

/** One site as a provider to the focus, and as a consumer of its advertisements. */
export class Site {
  readonly call: Call;
  readonly peer: ForwardingPeer;
  part: Part = NO_PART;
  /** By their ids in our advertisements, each with its CSRC. */
  sources: ReadonlyMap<string, Source & { sourceId: number }> = new Map();
  media: Medium[] = [];
  silenced = false;
  private readonly identity: Identity;
  private readonly seated = Date.now();
  private basis?: { info: ClueInfo | null; key: string };
  private told: readonly Part[] = [];
  private needed = '';

  constructor(
    { call, peer, name, anonymous }: SeatOptions,
    number: number,
    private readonly nextSourceId: () => number,
  ) {
    this.call = call;
    this.peer = peer;
    this.identity = { number, name, anonymous, secret: randomUUID() };
  }

  /** Whether any of its pictures can be had now; on hold, none can. */
  get visible(): boolean {
    return (
      this.part.pictures.length > 0 &&
      !this.call.state.hold.remote &&
      (this.call.state.encodings.length > 0 || this.basicMid('video') !== undefined)
    );
  }

  /** Brings its part up to date with the call, and returns whether that changed. */
  describe(presenting: boolean): boolean {
    const { advertisement, clue, streams } = this.call.state;
    const info = clue === 'off' && !streams.some(({ capture }) => capture) ? null : advertisement;
    const basic = !info && (clue === 'off' || Date.now() - this.seated >= ADVERTISEMENT_WAIT_MS);
    const has = (kind: MediaKind) => basic && this.basicMid(kind) !== undefined;
    const room = { name: this.identity.name, cameras: Number(has('video')), microphone: has('audio') };
    const key = JSON.stringify([presenting, room]);
    if (this.basis?.info === info && this.basis.key === key) return false;
    this.basis = { info, key };

    const offered = info ?? describeRoom(room);
    const part = offered ? partOf(offered, this.identity, presenting) : NO_PART;
    if (JSON.stringify(part) === JSON.stringify(this.part)) return false;
    this.part = part;
    const numbered = sourcesOf(part).map((source) => ({
      ...source,
      sourceId: this.sources.get(source.id)?.sourceId ?? this.nextSourceId(),
    }));
    this.sources = new Map(numbered.map((source) => [source.id, source]));
    this.media = numbered.map(({ id, kind, sourceId }) => ({
      id: String(sourceId),
      type: kind,
      label: id,
      sourceId: String(sourceId),
    }));
    return true;
  }

  /** The basic streams stand in for the voice and the one-screen picture until those are configured. */
  routeOf(source: Source | undefined): Route | undefined {
    const known = source && this.sources.get(source.id);
    if (!known) return undefined;
    const { id, captureId, kind, sourceId } = known;
    const { voice, pictures } = this.part;
    if (this.silenced && id === voice?.id) return undefined;
    const isMain = id === voice?.id || id === bestView(pictures, 1)[0]?.id;
    const stream = this.call.state.streams.find(
      (each) => each.capture?.id === captureId && each.kind === kind,
    );
    const mid = stream?.mid ?? (isMain ? this.basicMid(kind) : undefined);
    const inlet = mid === undefined ? undefined : this.peer.inlet(mid);
    return inlet && { inlet, sourceId };
  }

  tell(others: readonly Part[]): void {
    if (others.length === this.told.length && others.every((part, index) => part === this.told[index]))
      return;
    this.told = others;
    this.call.wish({ offered: advertise(others, this.call.sending, this.call.maxMessageSize) });
  }

  /** Configures its voice, and those of its sources whose CSRC is in demand. */
  supply(demand: ReadonlySet<number>): void {
    const wanted = [...this.sources.values()].filter(({ sourceId }) => demand.has(sourceId));
    const ids = [...new Set([this.part.voice ?? [], wanted].flat().map(({ captureId }) => captureId))];
    if (ids.join(' ') === this.needed) return;
    this.needed = ids.join(' ');
    this.call.wish({ choose: chooserOf(ids) });
  }

  private basicMid(kind: MediaKind): string | undefined {
    return this.call.state.streams.find((stream) => !stream.capture && stream.kind === kind)?.mid;
  }
}

/** As many of the captures, in order, as the encodings that SDP has described can carry. */
function chooserOf(captureIds: readonly string[]): Chooser {
  return (advertisement, encodings, current) => {
    const catalogue = new Catalogue(advertisement);
    const assign = (captures: Capture[]) => assignEncodings(catalogue, captures, { encodings, current });
    const chosen: Capture[] = [];
    for (const capture of catalogue.resolve(captureIds))
      if (assign([...chosen, capture])) chosen.push(capture);
    return assign(chosen) ?? [];
  };
}
