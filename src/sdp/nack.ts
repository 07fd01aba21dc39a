/** Browsers resend lost sound when the other side's description has NACK for it, but never say so in their own. */
import type { Section } from './document';

const opusOf = ({ rtp }: Section): number | undefined =>
  rtp.find(({ codec }) => /^opus$/i.test(codec))?.payload;

const hasNack = (section: Section): boolean =>
  section.rtcpFb?.some(({ type, subtype }) => type === 'nack' && !subtype) ?? false;

/** Adds NACK for Opus (RFC 4585 §4.2) to a section of an offer, or of an answer where `offered` has it. */
export function addSoundNack(section: Section, offered?: Section): void {
  const payload = opusOf(section);
  if (payload === undefined || hasNack(section) || (offered && !hasNack(offered))) return;
  section.rtcpFb = [...(section.rtcpFb ?? []), { payload, type: 'nack' }];
}
