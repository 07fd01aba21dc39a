import { addressOfRecord, userOf } from '../../src/sip/address';

/** Whom a conference may not call (TS 183 005 §4.6.9). Without `creator`, the rule is for every conference. */
export interface BarringRule {
  creator?: string;
  targets: readonly string[];
}

/** A pattern is a user, a number or `user@host`, in which `*` stands for anything. */
function matches(pattern: string, uri: string): boolean {
  const digits = (text: string): string =>
    /^[+\d\s().*-]+$/.test(text) ? text.replace(/[\s().-]/g, '') : text;
  const [user = '', host = '*'] = pattern
    .trim()
    .toLowerCase()
    .replace(/^(sips?|tel):/, '')
    .split('@');
  const actualHost = addressOfRecord(uri).split('@')[1]?.replace(/:\d+$/, '') ?? '';
  return glob(digits(user), digits(userOf(uri).toLowerCase())) && glob(host, actualHost);
}

function glob(pattern: string, text: string): boolean {
  const parts = pattern.split('*').map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(text);
}

export function isBarred(rules: readonly BarringRule[], creator: string, target: string): boolean {
  return rules.some(
    (rule) => matches(rule.creator ?? '*', creator) && rule.targets.some((each) => matches(each, target)),
  );
}
