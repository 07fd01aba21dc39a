import { addressOfRecord, parseAddress } from '../../sip/address';

export const POLICIES = ['anyone', 'list', 'ask'] as const;

export interface AnswerPolicy {
  answer: (typeof POLICIES)[number];
  /** Addresses as people type them. */
  allow: readonly string[];
}

/**
 * Whether a room lets someone in without a press. `asserted` is the URI that the network vouches for
 * (RFC 3325), if it does: anyone can write any From.
 */
export function admits(
  { answer, allow }: AnswerPolicy,
  asserted: string | undefined,
  domain: string,
): boolean {
  if (answer !== 'list') return answer === 'anyone';
  const canonical = (text: string) => {
    const address = parseAddress(text, domain);
    return address.ok ? addressOfRecord(address.uri) : null;
  };
  const caller = asserted ? canonical(asserted) : null;
  return caller !== null && allow.some((entry) => canonical(entry) === caller);
}
