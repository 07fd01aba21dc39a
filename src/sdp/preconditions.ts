/** QoS preconditions (RFC 3312). A browser reserves nothing, so its own side is always met. */
import { addAttribute, attributesOf, isLive, type SdpDocument, type Section } from './document';

const OPPOSITE: Record<string, string> = { send: 'recv', recv: 'send', local: 'remote', remote: 'local' };
const flip = (tag: string): string => OPPOSITE[tag] ?? tag;

interface Desire {
  strength: string;
  /** `local`, `remote` or `e2e`, from the offerer's point of view. */
  segment: string;
  direction: string;
  /** What the offerer says is reserved there now. */
  current: string;
}

function desiresOf(section: Section): Desire[] {
  const rows = (name: string, form: RegExp): string[][] =>
    attributesOf(section, name).flatMap((value) => {
      const match = form.exec(value.toLowerCase());
      return match ? [match.slice(1)] : [];
    });
  const currents = rows('curr', /^qos (e2e|local|remote) (none|sendrecv|send|recv)$/);
  return rows('des', /^qos (mandatory|optional|none) (e2e|local|remote) (none|sendrecv|send|recv)$/).map(
    ([strength = '', segment = '', direction = '']) => ({
      strength,
      segment,
      direction,
      current: currents.find(([each]) => each === segment)?.[1] ?? 'none',
    }),
  );
}

/** Only the offerer can report on its own access network. */
const awaited = ({ strength, segment, direction, current }: Desire): boolean =>
  strength === 'mandatory' &&
  segment === 'local' &&
  ![direction, 'sendrecv'].includes(current) &&
  direction !== 'none';

/** Whether the offerer has yet to report a reservation, before which nobody should be rung (§6). */
export function awaitsReservation(offer: SdpDocument): boolean {
  return offer.media.filter(isLive).flatMap(desiresOf).some(awaited);
}

/** §5.2 */
export function answerPreconditions(offer: SdpDocument, answer: SdpDocument): void {
  offer.media.forEach((offered, index) => {
    const section = answer.media[index];
    if (!section || !isLive(section)) return;
    const desires = desiresOf(offered);
    const currents = desires.map(
      ({ segment, current }) => `${flip(segment)} ${segment === 'local' ? flip(current) : 'sendrecv'}`,
    );
    for (const current of new Set(currents)) addAttribute(section, 'curr', `qos ${current}`);
    for (const desire of desires) {
      const status = `${flip(desire.segment)} ${flip(desire.direction)}`;
      addAttribute(section, 'des', `qos ${desire.strength} ${status}`);
      if (awaited(desire)) addAttribute(section, 'conf', `qos ${status}`);
    }
  });
}
