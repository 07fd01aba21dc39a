import { EventEmitter } from 'eventemitter3';
import { agreed } from '../sdp/direction';
import { type SentOffer, Translator } from '../sdp/translator';
import type { Annotations, ClueChannel, Direction, MediaLine } from '../sdp/types';
import type { Describer } from '../sip/describer';
import type { MediaPeer } from './media-peer';
import {
  changes,
  isControlled,
  type Line,
  type Plan,
  planAnswer,
  type PlannedLine,
  planOffer,
  type Wants,
} from './plan';

/** What the negotiator asks of its call. */
export interface NegotiationContext {
  /** `clue` says whether the description will have a CLUE group. */
  wants(clue: boolean): Wants;
  /** The stream id to offer for CLUE, or `null` to offer no CLUE. The channel exists once this returns. */
  offerChannel(): number | null;
  /** Whether to use the channel that the other side describes. It exists once this returns true. */
  acceptChannel(channel: ClueChannel, inAnswer: boolean): boolean;
  /** Whether there is a reason for an offer beyond the m-lines. */
  insists(): boolean;
}

interface NegotiatorEvents {
  /** An exchange has completed. `lost` holds the lines that the other side gave port 0. */
  negotiated: [result: { channel: ClueChannel | null; offerer: 'local' | 'remote'; lost: PlannedLine[] }];
  /** Our offer was refused. `asked` holds the lines that it added or changed. */
  refused: [status: number, asked: PlannedLine[]];
}

type Planned = ReadonlyMap<string, PlannedLine>;

/** Turns plans into descriptions, and keeps the m-lines that were last agreed. */
export class Negotiator extends EventEmitter<NegotiatorEvents> implements Describer {
  lines: readonly Line[] = [];
  private readonly translator = new Translator();
  /** From the start of an offer until its answer or rollback. */
  private pending: { plan: Plan; made?: { planned: Planned; offer: SentOffer; withClue: boolean } } | null =
    null;

  constructor(
    private readonly peer: MediaPeer,
    private readonly context: NegotiationContext,
  ) {
    super();
  }

  get isDtlsClient(): boolean {
    return this.translator.isDtlsClient;
  }

  needsOffer(): boolean {
    return this.context.insists() || changes(planOffer(this.lines, this.context.wants(true)), this.lines);
  }

  async offer(): Promise<string> {
    const streamId = this.context.offerChannel();
    const plan = planOffer(this.lines, this.context.wants(streamId !== null));
    this.pending = { plan };
    const { sdp, added } = await this.peer.offer({
      directions: new Map(this.lines.map(({ mid }) => [mid, plan.existing.get(mid)?.wanted ?? 'stopped'])),
      add: plan.added.map(({ kind, wanted }) => ({ kind, direction: wanted })),
      restartIce: false,
    });
    const planned = new Map(plan.existing);
    plan.added.forEach((line, index) => planned.set(added[index] ?? '', line));
    const offer = this.translator.offer(sdp, annotate(planned, streamId));
    this.pending = { plan, made: { planned, offer, withClue: streamId !== null } };
    return offer.sdp;
  }

  async acceptAnswer(sdp: string): Promise<void> {
    // Another fork's answer, after early media: the stack takes an answer only to an offer.
    if (!this.pending) await this.offer();
    if (!this.pending?.made) return;
    const { planned, offer, withClue } = this.pending.made;
    const answer = offer.read(sdp);
    const accepted = withClue && answer.channel && this.context.acceptChannel(answer.channel, true);
    await this.peer.applyAnswer(answer.sdp);
    answer.commit();
    this.pending = null;
    const lost = this.agree(planned, answer.lines);
    this.emit('negotiated', { channel: accepted ? answer.channel : null, offerer: 'local', lost });
  }

  async rollback(refusedWith?: number): Promise<void> {
    const plan = this.pending?.plan;
    if (!plan) return;
    this.pending = null;
    await this.peer.rollback();
    // Stopping a line cannot be undone. The next offer gives it port 0, whatever else it says.
    this.lines = this.lines.map((line) =>
      plan.existing.has(line.mid) ? line : { ...line, direction: 'inactive' },
    );
    if (refusedWith === undefined) return;
    const asked = [...plan.added];
    // What was refused counts as said, so that it is not offered again by itself.
    this.lines = this.lines.flatMap((line) => {
      const next = plan.existing.get(line.mid);
      if (next && JSON.stringify(next.role) !== JSON.stringify(line.role)) asked.push(next);
      if (!next) return [];
      return next.role.type === 'ours' && line.role.type !== 'ours' ? line : { ...line, ...next };
    });
    this.emit('refused', refusedWith, asked);
  }

  async answer(sdp: string): Promise<string> {
    const offer = this.translator.readOffer(sdp);
    const channel = offer.channel && this.context.acceptChannel(offer.channel, false) ? offer.channel : null;
    const { existing } = planAnswer(offer.lines, this.lines, this.context.wants(channel !== null));
    const directions = new Map([...existing].map(([mid, { wanted }]): [string, Direction] => [mid, wanted]));
    const local = await this.peer.answer(offer.sdp, directions);
    const answer = offer.answer(local, annotate(existing, channel?.streamId ?? null));

    // The stack rejects a line whose codecs it lacks.
    const accepted = offer.lines.filter(({ mid }) => answer.lines.some((line) => line.mid === mid));
    const gone = this.lines.filter(({ mid }) => !existing.has(mid));
    this.agree(existing, accepted);
    this.emit('negotiated', { channel, offerer: 'remote', lost: gone });
    return answer.sdp;
  }

  /** Records the outcome of an exchange, and returns the planned lines that are not in it. */
  private agree(planned: Planned, theirs: readonly MediaLine[]): PlannedLine[] {
    this.lines = theirs.flatMap(({ mid, direction, maxBitrate, label }) => {
      const line = planned.get(mid);
      if (!line) return [];
      const role =
        line.role.type === 'theirs' ? { ...line.role, label: label ?? line.role.label } : line.role;
      return { ...line, role, mid, direction: agreed(line.wanted, direction), maxBitrate };
    });
    return [...planned].filter(([mid]) => !theirs.some((line) => line.mid === mid)).map(([, line]) => line);
  }
}

function annotate(planned: Planned, streamId: number | null): Annotations {
  const controlled = [...planned].filter(([, line]) => isControlled(line));
  return {
    streamId,
    controlled: new Map(
      controlled.map(([mid, { role }]) => [mid, role.type === 'ours' ? role.label : undefined]),
    ),
  };
}
