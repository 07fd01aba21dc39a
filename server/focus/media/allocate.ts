/** Shares out the video that one site's link can take. Sound is not in it, and is never held back. */
import { type Precedence, PRECEDENCES } from '../../../src/call/media-peer';

export interface Claim {
  precedence: Precedence;
  /** The bit rate of each layer that its tile has a use for, smallest first. */
  rates: readonly number[];
  /** How many of those it may use now. */
  granted: number;
}

/** A step up needs room to spare, or a rate that wavers would switch to and fro. */
export const MARGIN = 1.2;

/**
 * How many layers each claim may use; 0 pauses it. All get their smallest layer before any gets a larger one, and
 * both rounds go by precedence. Equals rise together, so that a room's cameras match. Slides are never paused: their
 * rate comes in bursts, and a late slide is better than none.
 */
export function allocate(claims: readonly Claim[], limit: number): number[] {
  const shares = claims.map((claim) => ({ ...claim, layers: 0, cost: 0 }));
  let left = limit;
  const raise = (precedence: Precedence, layers: number): void => {
    for (const share of shares) {
      const rate = share.rates[layers - 1];
      if (share.precedence !== precedence || share.layers !== layers - 1 || rate === undefined) continue;
      const fits = rate * (layers > share.granted ? MARGIN : 1) - share.cost <= left;
      if (!fits && !(precedence === 'presentation' && layers === 1)) continue;
      left -= rate - share.cost;
      Object.assign(share, { layers, cost: rate });
    }
  };
  const most = Math.max(0, ...claims.map(({ rates }) => rates.length));
  for (const precedence of PRECEDENCES) raise(precedence, 1);
  for (const precedence of PRECEDENCES)
    for (let layers = 2; layers <= most; layers++) raise(precedence, layers);
  return shares.map(({ layers }) => layers);
}
