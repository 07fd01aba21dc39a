/** Keeps foreign web pages, which can open a WebSocket to any address, away from the server. */
import { isIPv4 } from 'node:net';

export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[|\]$|\.$/g, '');
  if (isIPv4(name)) return name.startsWith('127.');
  return name === '::1' || name === 'localhost' || name.endsWith('.localhost');
}

export function hostnameOf(hostHeader: string | undefined): string | undefined {
  return hostHeader ? URL.parse(`http://${hostHeader}`)?.hostname : undefined;
}

export interface AccessPolicy {
  allowsHost(host: string | undefined): boolean;
  allowsOrigin(origin: string | undefined, host: string | undefined): boolean;
}

/** Beyond loopback, `knows` tells the server's own host names. */
export function accessPolicy(
  boundTo: string,
  allowedOrigins: readonly string[],
  knows: (name: string) => boolean = () => true,
): AccessPolicy {
  const local = isLoopback(boundTo);
  const listed = allowedOrigins.map((origin) => new URL(origin));
  return {
    // A foreign name that resolves to loopback (DNS rebinding) would pass for the same origin.
    allowsHost(host) {
      const name = hostnameOf(host);
      if (name === undefined) return false;
      return (!local && knows(name)) || isLoopback(name) || listed.some((url) => url.hostname === name);
    },
    allowsOrigin(origin, host) {
      // Browsers always send an Origin; other programs are not acting for a page.
      if (origin === undefined) return true;
      const page = URL.parse(origin);
      if (!page || !/^https?:$/.test(page.protocol)) return false;
      return (
        page.host === URL.parse(`${page.protocol}//${host ?? ''}`)?.host ||
        (local && isLoopback(page.hostname)) ||
        listed.some((url) => url.origin === page.origin)
      );
    },
  };
}
