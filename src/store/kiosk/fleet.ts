import * as z from 'zod/mini';
import { useAccount } from '../account';
import type { PinVerdict } from './pin';
import { Fleet } from './saved';

const TIMEOUT_MS = 4000;
const Reply = z.object({ version: z.literal(1), settings: Fleet });

function ask(route: string, user: string, headers?: Record<string, string>) {
  const { token } = useAccount.getState().grant;
  return fetch(`${route}?${new URLSearchParams({ user })}`, {
    cache: 'no-store',
    headers: { ...headers, ...(token && { Authorization: `Bearer ${token}` }) },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
}

/** What the server decides for a room; `null` if it cannot be learnt now. */
export async function fetchFleet(user: string): Promise<Fleet | null> {
  try {
    const response = await ask('kiosk.json', user);
    // A static host has no fleet, and some answer every unknown path with the app.
    const page = response.ok && response.headers.get('Content-Type')?.includes('html');
    return response.status === 404 || page ? {} : Reply.parse(await response.json()).settings;
  } catch {
    return null;
  }
}

export async function checkFleetPin(user: string, pin: string): Promise<PinVerdict> {
  const response = await ask('kiosk-pin', user, { 'Kiosk-Pin': encodeURIComponent(pin) }).catch(() => null);
  if (response?.status === 429) return { type: 'wait', seconds: Number(response.headers.get('Retry-After')) };
  if (response?.status === 403) return { type: 'wrong' };
  return { type: response?.status === 204 ? 'right' : 'unreachable' };
}
