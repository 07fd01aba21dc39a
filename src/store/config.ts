import * as z from 'zod/mini';

export const Config = z.object({
  version: z.literal(1),
  webSocket: z.string(),
  domain: z.string().check(z.minLength(1)),
  conferenceFactory: z.optional(z.string()),
  /** Where floor control may be, beside the SIP server's own origin. */
  floorOrigins: z.optional(z.array(z.url())),
  iceServers: z._default(
    z.array(
      z.object({
        urls: z.union([z.string(), z.array(z.string())]),
        username: z.optional(z.string()),
        credential: z.optional(z.string()),
      }),
    ),
    [],
  ),
  iceTransportPolicy: z.optional(z.enum(['all', 'relay'])),
  /** Set by Triptych's own server once it has accounts. */
  accounts: z.optional(z.boolean()),
});

export type Config = z.infer<typeof Config>;

/** The deployment's settings, with an absolute WebSocket URL; `null` if they are missing or unusable. */
export async function fetchConfig(): Promise<Config | null> {
  try {
    const config = Config.parse(await (await fetch('config.json', { cache: 'no-cache' })).json());
    return { ...config, webSocket: new URL(config.webSocket, location.href).href.replace(/^http/, 'ws') };
  } catch {
    return null;
  }
}
