import * as z from 'zod/mini';
import { ROOM_SIZES, type SettingsFault } from '../settings';
import { POLICIES } from './policy';

export const KIOSK_KEY = 'triptych.kiosk';
export const DAMAGED_KEY = 'triptych.kiosk.damaged';

const Behaviour = z.object({
  name: z.string(),
  answer: z.enum(POLICIES),
  allow: z.array(z.string()),
  muted: z.boolean(),
  /** The standing conference as typed; empty for none. */
  conference: z.string(),
});

/** What the server decides for this room. `pin` says that the server has one, and will check it. */
export const Fleet = z.partial(z.extend(Behaviour, { pin: z.boolean(), room: z.unknown() }));

const Saved = z.object({
  version: z.literal(1),
  /** The parameters that Start room was pressed for. */
  link: z.object({
    user: z.string().check(z.minLength(1)),
    name: z.optional(z.string()),
    room: z.optional(z.enum(ROOM_SIZES)),
    screens: z.optional(z.int()),
    height: z.optional(z.int()),
    demo: z.optional(z.boolean()),
  }),
  own: Behaviour,
  /** The server's last word; `null` until it has been heard. */
  fleet: z.nullable(Fleet),
  pin: z.nullable(z.object({ salt: z.string(), hash: z.string() })),
  guesses: z.object({ count: z.int(), at: z.number() }),
});

export type Behaviour = z.infer<typeof Behaviour>;
export type Fleet = z.infer<typeof Fleet>;
export type Saved = z.infer<typeof Saved>;

type GetStorage = () => Pick<Storage, 'getItem' | 'setItem'>;

export function loadKiosk(storage: GetStorage): { saved: Saved | null; fault: SettingsFault | null } {
  let fault: SettingsFault = 'unavailable';
  try {
    const text = storage().getItem(KIOSK_KEY);
    if (text === null) return { saved: null, fault: null };
    fault = 'damaged';
    const data: unknown = JSON.parse(text);
    if (z.object({ version: z.number() }).parse(data).version > 1) fault = 'newer';
    return { saved: Saved.parse(data), fault: null };
  } catch {
    return { saved: null, fault };
  }
}

/** Leaves a later release's settings alone, and keeps a copy of damaged ones. Says why it did not save. */
export function saveKiosk(storage: GetStorage, saved: Saved): SettingsFault | null {
  const { fault } = loadKiosk(storage);
  if (fault === 'newer') return fault;
  try {
    if (fault === 'damaged') storage().setItem(DAMAGED_KEY, storage().getItem(KIOSK_KEY) ?? '');
    storage().setItem(KIOSK_KEY, JSON.stringify(saved));
    return null;
  } catch {
    return 'unavailable';
  }
}

/** The fleet outranks the device. Until the server has been heard, nobody is let in unasked. */
export function inForce({ own, fleet }: Pick<Saved, 'own' | 'fleet'>): Behaviour {
  return fleet ? Behaviour.parse({ ...own, ...fleet }) : { ...own, answer: 'ask', conference: '' };
}
