/** The configuration keys that decide who may use the server, and how it is reached. */
import { z } from 'zod';

const path = z.string().trim().min(1, 'must be a path');
const turnUrl = z.string().regex(/^turns?:[^\s<>",]+$/, 'must be a turn: or turns: URL');
const TTL_RULE = 'must be a whole number of seconds from 60 to 86400';

export const accessKeys = {
  /** Holds the accounts and a generated certificate. */
  dataDir: path.optional(),
  open: z.boolean('must be true or false').default(false),
  behindProxy: z.boolean('must be true or false').default(false),
  publicUrl: z
    .url({ protocol: /^https?$/, error: 'must be a URL, such as https://meet.example.org' })
    .optional(),
  tls: z
    .union(
      [z.literal('generated'), z.strictObject({ cert: path, key: path })],
      'must be "generated", or { "cert": FILE, "key": FILE }',
    )
    .optional(),
  turn: z
    .strictObject({
      urls: z.union([turnUrl, z.array(turnUrl).min(1)], 'must be a TURN URL, or a list of them'),
      secret: z.string('must be the static-auth-secret of the TURN server').min(1, 'must not be empty'),
      ttl: z.int(TTL_RULE).min(60, TTL_RULE).max(86_400, TTL_RULE).default(3600),
    })
    .optional(),
  iceTransportPolicy: z.enum(['all', 'relay']).optional(),
};

export type AccessConfig = z.output<z.ZodObject<typeof accessKeys>>;

/** What the command line uses where the configuration names no other. */
export const DEFAULT_DATA_DIR = '.triptych';
