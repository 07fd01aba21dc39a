import { EventEmitter } from 'eventemitter3';
import { agreed, receives, sends } from '../sdp/direction';
import { type SentOffer, Translator } from '../sdp/translator';
import type { Annotations, ClueChannel, Direction, FloorServer, RemoteDescription } from '../sdp/types';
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
  /** `clue` says whether the description will have a CLUE group; by default, whether we wish for one. */
  wants(clue?: boolean): Wants;
  /** The stream id to offer for CLUE, or `null` to offer no CLUE. The channel exists once this returns. */
  offerChannel(): number | null;
  /** Whether to use the channel that the other side describes. It exists once this returns true. */
  acceptChannel(channel: ClueChannel, inAnswer: boolean): boolean;
  /** Whether there is a reason for an offer beyond the m-lines. */
  insists(): boolean;
  /** Whether the other side has a use for several sizes of a picture. */
  simulcast(): boolean;
}

/** A completed offer and answer. */
export interface Exchange {
  channel: ClueChannel | null;
  offerer: 'local' | 'remote';
  /** The lines that the other side gave port 0. */
  lost: PlannedLine[];
  before: readonly Line[];
  /** Whether our description had a CLUE group. */
  withClue: boolean;
}

interface NegotiatorEvents {
  negotiated: [exchange: Exchange];
  /** Our offer was refused. `asked` holds the lines that it added or changed. */
  refused: [status: number, asked: PlannedLine[], changedHold: boolean];
}

type Planned = ReadonlyMap<string, PlannedLine>;

interface Pending {
  plan: Plan;
  wants: Wants;
  made?: { planned: Planned; offer: SentOffer };
}

const signature = (plan: Plan, wants: Wants): string =>
  JSON.stringify([[...plan.existing], plan.added, wants.hold]);

/** Turns plans into descriptions, and keeps what was last agreed. */
export class Negotiator extends EventEmitter<NegotiatorEvents> implements Describer {
  lines: readonly Line[] = [];
  /** Whether our last completed description held the call. */
  holding = false;
  floor: FloorServer | null = null;
  /** Whether the next offer restarts ICE. */
  restartsIce = false;
  awaitsReservation = false;
  private readonly translator = new Translator();
  /** From the start of an offer until its answer or rollback. */
  private pending: Pending | null = null;
  /** The last offer that was refused, which is not made again by itself. */
  private refused?: string;
  /** A hold that ended in an answer. The offer may have allowed no more than the hold did. */
  private owesResume = false;

  constructor(
    private readonly peer: MediaPeer,
    private readonly context: NegotiationContext,
    readonly prefersUpdate: boolean,
  ) {
    super();
  }

  get isDtlsClient(): boolean {
    return this.translator.isDtlsClient;
  }

  /** Whether our latest description, answered or not, holds the call. */
  get describesHold(): boolean {
    return this.pending?.wants.hold ?? this.holding;
  }

  needsOffer(): boolean {
    if (this.context.insists() || this.restartsIce) return true;
    const wants = this.context.wants();
    const plan = planOffer(this.lines, wants, this.translator.anchorMid);
    const addsFloor = typeof wants.floor === 'object' && wants.addEncodings && !this.translator.hasFloorLine;
    const differs = changes(plan, this.lines) || wants.hold !== this.holding || this.owesResume || addsFloor;
    if (signature(plan, wants) !== this.refused) this.refused = undefined;
    return differs && !this.refused;
  }

  async offer(): Promise<string> {
    const streamId = this.context.offerChannel();
    const wants = this.context.wants(streamId !== null);
    const plan = planOffer(this.lines, wants, this.translator.anchorMid);
    this.pending = { plan, wants };
    const { sdp, added } = await this.peer.offer({
      directions: new Map(this.lines.map(({ mid }) => [mid, plan.existing.get(mid)?.wanted ?? 'stopped'])),
      add: plan.added.map(({ kind, wanted }) => ({ kind, direction: wanted })),
      restartIce: this.restartsIce,
      simulcast: this.context.simulcast(),
    });
    const planned = new Map(plan.existing);
    plan.added.forEach((line, index) => planned.set(added[index] ?? '', line));
    // A peer that has not shown CLUE is spared an m-line that it may choke on.
    const floor = wants.addEncodings || this.translator.hasFloorLine ? wants.floor : undefined;
    const offer = this.translator.offer(sdp, { ...annotate(planned, streamId), floor });
    this.pending = { plan, wants, made: { planned, offer } };
    return offer.sdp;
  }

  async acceptAnswer(sdp: string): Promise<void> {
    // Another fork's answer, after early media: the stack takes an answer only to an offer.
    if (!this.pending) await this.offer();
    if (!this.pending?.made) return;
    const { wants, made } = this.pending;
    const answer = made.offer.read(sdp);
    const accepted = wants.clue && answer.channel && this.context.acceptChannel(answer.channel, true);
    await this.peer.applyAnswer(answer.sdp);
    answer.commit();
    this.pending = null;
    this.agree(made.planned, { ...answer, channel: accepted ? answer.channel : null }, wants, 'local');
  }

  async rollback(refusedWith?: number): Promise<void> {
    if (!this.pending) return;
    const { plan, wants } = this.pending;
    this.pending = null;
    await this.peer.rollback();
    // Stopping a line cannot be undone. The next offer gives it port 0, whatever else it says.
    this.lines = this.lines.map((line) =>
      plan.existing.has(line.mid) ? line : { ...line, direction: 'inactive' },
    );
    if (refusedWith === undefined) return;
    this.refused = signature(plan, wants);
    this.restartsIce = false;
    const relabelled = this.lines.flatMap(({ mid, role }) => {
      const next = plan.existing.get(mid);
      return next && JSON.stringify(next.role) !== JSON.stringify(role) ? next : [];
    });
    this.emit('refused', refusedWith, [...plan.added, ...relabelled], wants.hold !== this.holding);
  }

  async answer(sdp: string): Promise<string> {
    const offer = this.translator.readOffer(sdp);
    const channel = offer.channel && this.context.acceptChannel(offer.channel, false) ? offer.channel : null;
    const wants = this.context.wants(channel !== null);
    const { existing } = planAnswer(offer, this.lines, wants);
    const directions = new Map([...existing].map(([mid, { wanted }]): [string, Direction] => [mid, wanted]));
    const local = await this.peer.answer(offer.sdp, directions);
    const answer = offer.answer(local, {
      ...annotate(existing, channel?.streamId ?? null),
      floor: wants.floor,
    });
    // The stack rejects a line whose codecs it lacks.
    const lines = offer.lines.filter(({ mid }) => answer.lines.some((line) => line.mid === mid));
    this.agree(existing, { ...offer, lines, channel }, wants, 'remote');
    return answer.sdp;
  }

  private agree(
    planned: Planned,
    theirs: RemoteDescription,
    wants: Wants,
    offerer: 'local' | 'remote',
  ): void {
    const before = this.lines;
    this.lines = theirs.lines.flatMap(({ mid, direction, maxBitrate, label }) => {
      const line = planned.get(mid);
      if (!line) return [];
      const role =
        line.role.type === 'theirs' ? { ...line.role, label: label ?? line.role.label } : line.role;
      // An answer shows what the other side wants only of what we offered.
      const known = offerer === 'local' ? before.find((each) => each.mid === mid)?.remote : undefined;
      const remote = {
        sends: known && !receives(line.wanted) ? known.sends : sends(direction),
        receives: known && !sends(line.wanted) ? known.receives : receives(direction),
      };
      return { ...line, role, mid, direction: agreed(line.wanted, direction), remote, maxBitrate };
    });
    this.owesResume = offerer === 'remote' && !wants.hold && (this.holding || this.owesResume);
    this.holding = wants.hold;
    this.floor = wants.floor === 'client' ? theirs.floor : null;
    this.awaitsReservation = offerer === 'remote' && theirs.awaitsReservation;
    if (offerer === 'local') {
      this.refused = undefined;
      this.restartsIce = false;
    }
    const meant: Planned = offerer === 'local' ? planned : new Map(before.map((line) => [line.mid, line]));
    const lost = [...meant]
      .filter(([mid]) => !this.lines.some((line) => line.mid === mid))
      .map(([, line]) => line);
    this.emit('negotiated', { channel: theirs.channel, offerer, lost, before, withClue: wants.clue });
  }
}

function annotate(planned: Planned, streamId: number | null): Annotations {
  const controlled = [...planned].filter(([, line]) => isControlled(line));
  return {
    streamId,
    parked: [...planned].find(([, { role }]) => role.type === 'parked')?.[0],
    controlled: new Map(
      controlled.map(([mid, { role }]) => [mid, role.type === 'ours' ? role.label : undefined]),
    ),
  };
}
