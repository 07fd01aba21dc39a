import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { RoomSchema } from '../src/room/file';
import { parseAddress } from '../src/sip/address';
import { accessKeys } from './accounts/config';
import { type Environment, type Override, readOverrides, variableOf, withOverride } from './environment';
import { focusSchema, mediaSchema } from './focus-config';
import { parseLenientJson } from './lenient-json';
import { limitsSchema } from './limits';

const iceUrl = z.string().regex(/^(stun|turn)s?:\S+$/, 'must be a stun:, stuns:, turn: or turns: URL');

const iceServer = z
  .strictObject({
    urls: z.union([iceUrl, z.array(iceUrl).min(1)], 'must be a STUN or TURN URL, or a list of them'),
    username: z.string().optional(),
    credential: z.string().optional(),
  })
  // A browser refuses to make any connection with such an entry.
  .refine(
    ({ urls, username, credential }) =>
      (username && credential) || ![urls].flat().some((url) => url.startsWith('turn')),
    'a TURN server needs a username and a credential',
  );

const isAddress = (text: string) => parseAddress(text, 'localhost').ok;
const ADDRESS_RULE = 'must be an address, such as bob or bob@example.org';
const PIN_RULE = 'must be 4 to 12 digits, in quotes';

const kiosk = z
  .strictObject({
    name: z
      .string()
      .trim()
      .max(80)
      .regex(/^\P{Cc}*$/u, 'must be one line'),
    answer: z
      .string()
      .trim()
      .toLowerCase()
      .pipe(z.enum(['anyone', 'list', 'ask'])),
    allow: z.array(z.string().trim().refine(isAddress, ADDRESS_RULE)),
    muted: z.boolean(),
    /** Empty for none. */
    conference: z
      .string()
      .trim()
      .refine((text) => !text || isAddress(text), ADDRESS_RULE),
    pin: z
      .string(PIN_RULE)
      .trim()
      .regex(/^\d{4,12}$/, PIN_RULE),
    room: z.unknown().check(checkRoom),
  })
  .partial();

/** A room is passed on as it was written, for the kiosk to read as it reads a file. */
function checkRoom({ value, issues }: z.core.ParsePayload): void {
  const [issue] = RoomSchema.safeParse(value).error?.issues ?? [];
  if (issue) issues.push({ code: 'custom', input: value, path: issue.path, message: issue.message });
}

const kioskRooms = z.record(z.string(), kiosk).superRefine((rooms, context) => {
  const seen = new Set<string>();
  for (const user of Object.keys(rooms)) {
    const refuse = (message: string) => context.addIssue({ code: 'custom', path: [user], message });
    if (!/^[\w.!~*'()+-]{1,64}$/.test(user)) refuse('must be a user name, such as boardroom');
    else if (seen.has(user.toLowerCase())) refuse('differs from another room by case alone');
    seen.add(user.toLowerCase());
  }
});

const PORT_RULE = 'must be a whole number from 0 to 65535';

const schema = z.strictObject({
  version: z.literal(1, 'must be 1, the only version that this release reads').default(1),
  port: z.int(PORT_RULE).min(0, PORT_RULE).max(65535, PORT_RULE).default(8080),
  host: z.string().trim().min(1, 'must be an address or a host name').default('127.0.0.1'),
  domain: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^[a-z\d]([a-z\d.-]*[a-z\d])?$/, 'must be a host name, such as example.org')
    .default('localhost'),
  iceServers: z.array(iceServer).default([]),
  allowedOrigins: z
    .array(z.url({ protocol: /^https?$/, error: 'must be an origin, such as https://meet.example.org' }))
    .default([]),
  /** Whom conferences may not call. */
  barred: z
    .array(
      z.strictObject({
        creator: z.string().trim().min(1).optional(),
        targets: z.array(z.string().trim().min(1)),
      }),
    )
    .default([]),
  media: mediaSchema,
  focus: focusSchema,
  kiosks: z.strictObject({ defaults: kiosk, rooms: kioskRooms }).partial().optional(),
  ...accessKeys,
  limits: limitsSchema,
  logLevel: z.enum(['silent', 'error', 'warn', 'info', 'debug']).default('info'),
});

export type Config = z.output<typeof schema>;
export type ConfigInput = z.input<typeof schema>;

/** Fills in the defaults, or throws an error that names each wrong key, and the variable or file that set it. */
export function parseConfig(input: unknown, overrides: readonly Override[] = [], file?: string): Config {
  const result = schema.safeParse(overrides.reduce(withOverride, input));
  if (result.success) return result.data;
  const problem = (path: PropertyKey[], message: string) =>
    [variableOf(overrides, path) ?? file ?? [], z.core.toDotPath(path) || 'top level', message]
      .flat()
      .join(': ');
  const problems = result.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys'
      ? issue.keys.map((key) => problem([...issue.path, key], 'unknown key'))
      : problem(issue.path, issue.message),
  );
  throw new Error(problems.join('; '));
}

/** The file, if there is one, with the environment's overrides. */
export async function loadConfig(file?: string, environment: Environment = process.env): Promise<Config> {
  return parseConfig(
    file === undefined ? {} : await readJson(file),
    readOverrides(schema, environment),
    file,
  );
}

async function readJson(file: string): Promise<unknown> {
  try {
    return parseLenientJson(await readFile(file));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(`${file}: ${code === 'ENOENT' ? 'no such file' : message}`, { cause: error });
  }
}
