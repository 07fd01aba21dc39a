import { Allowance } from '../limits';

/** A message counts once for each of these that it begins. */
const UNIT_BYTES = 4096;

/** `slow`: handle it, and read no more for a moment. */
export type Verdict = 'pass' | 'slow' | 'refuse' | 'close';

/** The message rate of one connection. */
export class SipRate {
  private readonly requests: Allowance;
  private readonly refusals: Allowance;
  private readonly sequels: Allowance;

  constructor(perSecond: number) {
    this.requests = new Allowance(perSecond);
    this.refusals = new Allowance(perSecond);
    this.sequels = new Allowance(perSecond);
  }

  judge(data: Buffer): Verdict {
    const cost = Math.max(1, Math.ceil(data.length / UNIT_BYTES));
    // Others can make a client respond, and to refuse what ends a call would leave a ghost of it.
    if (/^(SIP\/|ACK |BYE |CANCEL |[\r\n]{1,4}$)/.test(data.toString('latin1', 0, 7)))
      return this.sequels.take(cost) ? 'pass' : 'slow';
    if (this.requests.take(cost)) return 'pass';
    return this.refusals.take(cost) ? 'refuse' : 'close';
  }
}
