/** The focus's keys in the configuration file. */
import { isIP } from 'node:net';
import { z } from 'zod';

const ADDRESS_RULE = 'must be an IP address, such as 203.0.113.7';
const RANGE_RULE = 'must be the lowest and the highest port, such as [40000, 40999]';
const port = z.int(RANGE_RULE).min(1, RANGE_RULE).max(65535, RANGE_RULE);
const webSocketUrl = (example: string) =>
  z.url({ protocol: /^wss?$/, error: `must be a WebSocket URL, such as ${example}` });

export const mediaSchema = z
  .strictObject({
    /** What sites are told in place of the machine's own address, where a NAT is in front of it. */
    announcedAddress: z
      .string(ADDRESS_RULE)
      .trim()
      .refine((text) => isIP(text) !== 0, ADDRESS_RULE),
    portRange: z.tuple([port, port], RANGE_RULE).refine(([low, high]) => low <= high, RANGE_RULE),
  })
  .partial()
  .default({});

/** For `triptych focus` alone. */
export const focusSchema = z
  .strictObject({
    webSocket: webSocketUrl('wss://sip.example.org:8443'),
    /** The digest account. The address that it registers is always the factory's. */
    account: z.string().trim().min(1, 'must be an account, such as focus-1').optional(),
    password: z.string('must be text, in quotes').optional(),
    /** Where pages reach this process's `/bfcp`. */
    floorUrl: webSocketUrl('wss://focus-1.example.org/bfcp')
      .refine((url) => !/[?#]/.test(url), 'must have no query')
      .optional(),
  })
  .optional();
