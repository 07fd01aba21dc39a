/** Decides which camera has the speaker, from the sound before each. */

export const VOICE = {
  /** Anything quieter is not speech. */
  floorDecibels: -50,
  /** By how much a challenger must be louder than the speaker. */
  marginDecibels: 4,
  /** For how long, so that a cough or a dropped pen moves nothing. */
  attackMs: 400,
  /** The least time between two changes. */
  holdMs: 1500,
};

export interface Voices {
  /** Camera indexes: the speaker, the one before, and so on (RFC 8845 §7.2.1.2). */
  ranking: readonly number[];
  heldMs: number;
  challenger: { camera: number; ms: number } | null;
}

/** Until someone speaks, the centre comes first. */
export function silence(cameras: number): Voices {
  const offCentre = (index: number) => Math.abs(index - (cameras - 1) / 2);
  const ranking = Array.from({ length: cameras }, (_, index) => index).sort(
    (a, b) => offCentre(a) - offCentre(b),
  );
  return { ranking, heldMs: VOICE.holdMs, challenger: null };
}

/** The state after `ms` more of these levels, in decibels by camera. */
export function hear({ ranking, heldMs, challenger }: Voices, levels: readonly number[], ms: number): Voices {
  const loudest = Math.max(...levels);
  const camera = levels.indexOf(loudest);
  const speaker = levels[ranking[0] ?? 0] ?? -Infinity;
  const next = { ranking, heldMs: heldMs + ms };
  if (!(loudest > VOICE.floorDecibels && loudest >= speaker + VOICE.marginDecibels)) {
    // The gaps between words wear a challenge down; they do not end it.
    const left = challenger ? challenger.ms - ms / 2 : 0;
    return { ...next, challenger: challenger && left > 0 ? { ...challenger, ms: left } : null };
  }
  const lasted = Math.min((challenger?.camera === camera ? challenger.ms : 0) + ms, VOICE.attackMs);
  if (lasted < VOICE.attackMs || next.heldMs < VOICE.holdMs)
    return { ...next, challenger: { camera, ms: lasted } };
  return { ranking: [camera, ...ranking.filter((other) => other !== camera)], heldMs: 0, challenger: null };
}
