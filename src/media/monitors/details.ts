/** The Window Management API, which TypeScript's library does not describe. */

export interface Monitor {
  readonly left: number;
  readonly top: number;
  readonly availLeft: number;
  readonly availTop: number;
  readonly availWidth: number;
  readonly availHeight: number;
}

export interface MonitorDetails extends EventTarget {
  readonly screens: readonly Monitor[];
  readonly currentScreen: Monitor;
}

const host = () => window as Window & { getScreenDetails?: () => Promise<MonitorDetails> };

export const canListMonitors = (): boolean => host().getScreenDetails !== undefined;

/** Asks for the permission where need be. Null where it is refused, or the API is missing. */
export async function listMonitors(): Promise<MonitorDetails | null> {
  return (
    (await host()
      .getScreenDetails?.()
      .catch(() => null)) ?? null
  );
}

/** Up to `limit` neighbouring monitors, left to right, with this window's among them. */
export function monitorRow({ screens, currentScreen }: MonitorDetails, limit: number): Monitor[] {
  const row = screens.toSorted((a, b) => a.left - b.left || a.top - b.top);
  const start = Math.max(Math.min(row.indexOf(currentScreen) - Math.floor(limit / 2), row.length - limit), 0);
  return row.slice(start, start + limit);
}

/** Says whether the browser allowed it, which takes a press in that window, or a policy. */
export async function fillMonitor(target: Window): Promise<boolean> {
  try {
    await target.document.documentElement.requestFullscreen({ navigationUI: 'hide' });
    return true;
  } catch {
    return false;
  }
}
