import { networkInterfaces } from 'node:os';

/** The addresses on which the focus takes media: the server's own, or each of the machine's IPv4 addresses. */
export function mediaAddresses(boundTo: string): string[] {
  if (boundTo !== '0.0.0.0' && boundTo !== '::') return [boundTo];
  return Object.values(networkInterfaces())
    .flatMap((addresses = []) => addresses)
    .filter(({ family }) => family === 'IPv4')
    .map(({ address }) => address);
}
