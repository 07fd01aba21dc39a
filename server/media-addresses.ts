import { isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

/** The addresses on which the focus takes media: the server's own, or each of the machine's IPv4 addresses. */
export function mediaAddresses(boundTo: string, announced?: string): string[] {
  if (boundTo !== '0.0.0.0' && boundTo !== '::') return [boundTo];
  // The announced address leads to one of the interfaces, and ports on the others would be dead candidates.
  if (announced) return [isIPv6(announced) ? '::' : '0.0.0.0'];
  return Object.values(networkInterfaces())
    .flatMap((addresses = []) => addresses)
    .filter(({ family }) => family === 'IPv4')
    .map(({ address }) => address);
}
