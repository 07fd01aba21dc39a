/** Derives the m-lines of the next offer or answer from what this side wants. */
import { directionOf, sends } from '../sdp/direction';
import {
  type Direction,
  type FloorAnnotation,
  MEDIA_KINDS,
  type MediaKind,
  type MediaLine,
  type RemoteDescription,
} from '../sdp/types';

export type Role =
  /** The one stream of its kind that CLUE does not control. */
  | { type: 'basic' }
  /** One of our encodings, or one of the other side's. */
  | { type: 'ours'; label: string }
  | { type: 'theirs'; label?: string }
  /** In the CLUE group with nothing to carry; our next encoding of its kind takes it. */
  | { type: 'spare' }
  /** Outside the CLUE group, and more than this side can use. */
  | { type: 'unused' }
  /** A basic line that has been released, but that the transport hangs on. */
  | { type: 'parked' };

export interface PlannedLine {
  kind: MediaKind;
  role: Role;
  /** The most that this side wants of the line. */
  wanted: Direction;
}

export interface Line extends PlannedLine {
  mid: string;
  /** What both sides have agreed, from this side's point of view. */
  direction: Direction;
  /** What the other side last showed that it wants, which our own hold can hide. */
  remote: { sends: boolean; receives: boolean };
  maxBitrate?: number;
}

export interface Encoding {
  label: string;
  kind: MediaKind;
}

export interface Wants {
  /** `absent` gives the basic line of that kind port 0; `add` makes one if there is none. */
  basic: Record<MediaKind, { send: boolean; line: 'keep' | 'add' | 'absent' }>;
  /** Whether CLUE-controlled lines have a place in the session. */
  clue: boolean;
  encodings: readonly Encoding[];
  /** Whether an offer may give encodings lines yet. An answer may always use those offered for them. */
  addEncodings: boolean;
  consumer: boolean;
  hold: boolean;
  floor?: FloorAnnotation;
}

export interface Plan {
  /** By mid. A line that is left out gets port 0. */
  existing: Map<string, PlannedLine>;
  added: PlannedLine[];
}

function planned(kind: MediaKind, role: Role, wants: Wants): PlannedLine {
  const send = role.type === 'ours' || (role.type === 'basic' && wants.basic[kind].send);
  const receive = role.type === 'basic' || (role.type === 'theirs' && wants.consumer);
  return { kind, role, wanted: directionOf(send, receive && !wants.hold) };
}

/** Puts each encoding that has no line on a spare one, and returns those that found none. */
function place(
  existing: Map<string, PlannedLine>,
  wants: Wants,
  usable: (mid: string) => boolean,
): Encoding[] {
  const placed = new Set(
    [...existing.values()].flatMap(({ role }) => (role.type === 'ours' ? role.label : [])),
  );
  return wants.encodings.filter(({ label, kind }) => {
    if (placed.has(label)) return false;
    const spare = [...existing].find(
      ([mid, line]) => line.role.type === 'spare' && line.kind === kind && usable(mid),
    );
    if (spare) existing.set(spare[0], planned(kind, { type: 'ours', label }, wants));
    return !spare;
  });
}

function stillWanted({ role, kind }: PlannedLine, wants: Wants): Role {
  const withdrawn =
    role.type === 'ours' && !wants.encodings.some((each) => each.label === role.label && each.kind === kind);
  return withdrawn ? { type: 'spare' } : role;
}

export function isControlled({ role }: PlannedLine): boolean {
  return role.type === 'ours' || role.type === 'theirs' || role.type === 'spare';
}

export function planOffer(lines: readonly Line[], wants: Wants, anchorMid?: string): Plan {
  const existing = new Map<string, PlannedLine>();
  for (const line of lines) {
    const dropped = isControlled(line)
      ? !wants.clue
      : line.role.type === 'basic' && wants.basic[line.kind].line === 'absent';
    const revived = line.role.type === 'parked' && wants.basic[line.kind].line === 'add';
    const role: Role = revived ? { type: 'basic' } : dropped ? { type: 'parked' } : stillWanted(line, wants);
    if (!dropped || line.mid === anchorMid) existing.set(line.mid, planned(line.kind, role, wants));
  }
  const missing = MEDIA_KINDS.filter(
    (kind) =>
      wants.basic[kind].line === 'add' &&
      ![...existing.values()].some((line) => line.role.type === 'basic' && line.kind === kind),
  );
  const unplaced = wants.addEncodings ? place(existing, wants, () => true) : [];
  return {
    existing,
    added: [
      ...missing.map((kind) => planned(kind, { type: 'basic' }, wants)),
      ...unplaced.map(({ kind, label }) => planned(kind, { type: 'ours', label }, wants)),
    ],
  };
}

/** RFC 8848 §4.5.2.2 */
export function planAnswer(
  { lines: offered, parked }: RemoteDescription,
  lines: readonly Line[],
  wants: Wants,
): Plan {
  const before = new Map(lines.map((line) => [line.mid, line]));
  const isParked = ({ mid, direction }: MediaLine): boolean =>
    mid === parked || (before.get(mid)?.role.type === 'parked' && (wants.clue || direction === 'inactive'));
  // A line that CLUE once controlled is the last choice for basic media.
  const basicOf = (kind: MediaKind): MediaLine | undefined => {
    const candidates = offered.filter((line) => line.kind === kind && !line.controlled && !isParked(line));
    return (
      candidates.find(({ mid }) => before.get(mid)?.role.type === 'basic') ??
      candidates.find(({ mid }) => !before.has(mid)) ??
      candidates[0]
    );
  };

  const roleOf = (line: MediaLine): Role => {
    if (!line.controlled && isParked(line)) return { type: 'parked' };
    if (!line.controlled) return { type: line === basicOf(line.kind) ? 'basic' : 'unused' };
    if (!wants.clue) return { type: 'unused' };
    const known = before.get(line.mid);
    if (known?.role.type === 'ours' && line.direction !== 'sendonly') return stillWanted(known, wants);
    if (sends(line.direction)) return { type: 'theirs', label: line.label };
    const theirs =
      line.direction === 'inactive' && (known ? known.role.type === 'theirs' : line.label !== undefined);
    return theirs ? { type: 'theirs', label: line.label } : { type: 'spare' };
  };

  const existing = new Map(offered.map((line) => [line.mid, planned(line.kind, roleOf(line), wants)]));
  place(existing, wants, (mid) => offered.some((line) => line.mid === mid && line.direction === 'recvonly'));
  return { existing, added: [] };
}

/** Whether an offer of this plan would say anything new. */
export function changes(plan: Plan, lines: readonly Line[]): boolean {
  return (
    plan.added.length > 0 ||
    lines.some(({ mid, wanted, role }) => {
      const next = plan.existing.get(mid);
      return next?.wanted !== wanted || JSON.stringify(next.role) !== JSON.stringify(role);
    })
  );
}
