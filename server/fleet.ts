/** The kiosks that the configuration describes. */
import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { secondsToWait, type Guesses } from '../src/room/guessing';
import type { Config } from './config';
import { pathOf, reply } from './http';

const digest = (text: string) => createHash('sha256').update(text).digest();

type Vouch = (user: string, authorization?: string) => boolean;

export function createFleet(kiosks: Config['kiosks'], vouchesFor: Vouch) {
  const { defaults, rooms = {} } = kiosks ?? {};
  const entries = new Map(Object.entries(rooms).map(([user, entry]) => [user.toLowerCase(), entry]));
  /** By PIN, so that asking under another name gives no further guesses at a shared one. */
  const guesses = new Map<string, Guesses>();

  /** Refuses the request itself, unless it comes from the room that it names. */
  function entryFor(request: IncomingMessage, response: ServerResponse) {
    const user = new URLSearchParams(request.url?.slice(pathOf(request).length)).get('user') ?? '';
    const room = user.toLowerCase();
    if (vouchesFor(room, request.headers.authorization)) return { ...defaults, ...entries.get(room) };
    reply(
      response.setHeader('WWW-Authenticate', 'Bearer'),
      401,
      'Only the room itself may ask, once signed in.',
    );
    return undefined;
  }

  return {
    /** Even a PIN's hash stays here: a few digits are soon found from it. */
    settings(request: IncomingMessage, response: ServerResponse): void {
      const entry = entryFor(request, response);
      if (!entry) return;
      const { pin, ...rest } = entry;
      const settings = { ...rest, pin: pin ? true : undefined };
      reply(response, 200, JSON.stringify({ version: 1, settings }), 'application/json');
    },

    checkPin(request: IncomingMessage, response: ServerResponse): void {
      const entry = entryFor(request, response);
      if (!entry) return;
      const { pin } = entry;
      const guess = request.headers['kiosk-pin'];
      if (typeof guess !== 'string') return reply(response, 400, 'Send the PIN in a Kiosk-Pin header.');
      if (!pin) return reply(response, 404, 'That room has no PIN on this server.');
      const before = guesses.get(pin) ?? { count: 0, at: 0 };
      const seconds = secondsToWait(before, Date.now());
      if (seconds > 0) return reply(response.setHeader('Retry-After', seconds), 429, 'Too many wrong PINs.');
      if (!timingSafeEqual(digest(guess), digest(pin))) {
        guesses.set(pin, { count: before.count + 1, at: Date.now() });
        return reply(response, 403, 'Wrong PIN.');
      }
      guesses.delete(pin);
      response.writeHead(204, { 'Cache-Control': 'no-store' }).end();
    },
  };
}
