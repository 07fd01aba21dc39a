/** The owner of a session's media. Descriptions are opaque text to the SIP layer. One call runs at a time. */
export interface Describer {
  /** Whether offers in mid-call go in an UPDATE, where the other side allows that. */
  readonly prefersUpdate: boolean;
  /** Whether the wishes differ from what was last negotiated. */
  needsOffer(): boolean;
  offer(): Promise<string>;
  /** May be called again, with no new offer, when another fork answers after early media. */
  acceptAnswer(sdp: string): Promise<void>;
  /** Withdraws the pending offer. With a status it was refused, and must not be made again as it was. */
  rollback(refusedWith?: number): Promise<void>;
  /** Throws, and changes nothing, if the offer cannot be used. */
  answer(offer: string): Promise<string>;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
