/** The limits that an operator may set. Those of the formats sit with their parsers; the manual lists both. */
import { z } from 'zod';

const RULE = 'must be a whole number, 1 or more';
const limit = (standard: number) => z.int(RULE).min(1, RULE).default(standard);

export const limitsSchema = z
  .strictObject({
    /** WebSockets, for SIP and floor control together. */
    connections: limit(4000),
    connectionsPerAddress: limit(1000),
    /** On one connection. */
    requestsPerSecond: limit(1000),
    /** Requests of one connection that await their final response. */
    transactions: limit(500),
    registrations: limit(10_000),
    usersPerConnection: limit(100),
    conferences: limit(250),
    /** In one conference, invited ones included. */
    participants: limit(50),
    /** Places in conferences that one user has, or has invited others to. */
    placesPerUser: limit(100),
    /** Unanswered invitations of one participant. */
    invitations: limit(32),
    /** Of one participant. */
    offersPerSecond: limit(10),
    clueMessagesPerSecond: limit(50),
    chatMessagesPerSecond: limit(2),
  })
  .prefault({});

export type Limits = z.output<typeof limitsSchema>;
export const DEFAULT_LIMITS: Limits = limitsSchema.parse({});

/** A sender may use this many seconds of its rate at once. */
export const BURST_SECONDS = 10;

/** A token bucket. */
export class Allowance {
  private left: number;
  private updated = performance.now();

  constructor(private readonly perSecond: number) {
    this.left = perSecond * BURST_SECONDS;
  }

  /** The last to be allowed may overdraw, so that no cost is too great ever to pass. */
  take(cost = 1): boolean {
    const now = performance.now();
    const earned = ((now - this.updated) / 1000) * this.perSecond;
    this.left = Math.min(this.left + earned, this.perSecond * BURST_SECONDS);
    this.updated = now;
    if (this.left < 1) return false;
    this.left -= cost;
    return true;
  }
}
