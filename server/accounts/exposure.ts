/** What follows from whether others can reach the server. */
import { X509Certificate } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { isLoopback } from '../access';
import type { Config } from '../config';
import { covers, generatedCertificate, operatorsCertificate, type Certificate } from '../tls';
import { accountsFile, readAccounts } from './file';

export interface Exposure {
  /** Whether other machines can reach it, and anyone there may take any name. */
  open: boolean;
  /** Absent for plain HTTP. */
  certificate?: Certificate;
  /** Whether the server is known under a host name, beside those of the listed origins. */
  knows(name: string): boolean;
}

/** Throws, before anything listens, if the server would be open by oversight. */
export async function exposureOf(config: Config, host: string): Promise<Exposure> {
  const { dataDir, behindProxy, publicUrl, tls, domain } = config;
  if (behindProxy && !publicUrl) {
    throw new Error(
      'publicUrl: is needed behind a proxy. Give it with --public-url https://meet.example.org',
    );
  }
  const { address } = await lookup(host).catch((error: unknown) => {
    throw new Error(`${host} is not an address of this machine. Choose another with --host.`, {
      cause: error,
    });
  });
  const direct = !isLoopback(address);
  const open = (direct || behindProxy) && !(dataDir && readAccounts(accountsFile(dataDir)));
  if (open && !config.open) {
    throw new Error(
      `${behindProxy ? 'Behind a proxy' : `On ${host}`}, others can reach this server, so it needs accounts. ` +
        'Add one with "triptych user add NAME", or let anyone take any name with --open.',
    );
  }

  const required = [domain, host, ...(publicUrl ? [new URL(publicUrl).hostname] : [])]
    .map((name) => name.toLowerCase().replace(/^\[|\]$/g, ''))
    .filter((name) => name !== '0.0.0.0' && name !== '::');
  const machine = hostname().toLowerCase();
  const names = ['localhost', machine, `${machine}.local`];
  const addresses = Object.values(networkInterfaces()).flatMap((list = []) =>
    list.map((each) => each.address),
  );
  const generates = tls === 'generated' || (direct && !behindProxy);
  const certificate =
    typeof tls === 'object'
      ? await operatorsCertificate(tls)
      : generates
        ? await generatedCertificate(dataDir, required, [...names, ...addresses])
        : undefined;

  const x509 = certificate && new X509Certificate(certificate.cert);
  const known = [...required, ...names];
  // Only a name can be rebound to this server by someone else's DNS.
  const knows = (name: string): boolean =>
    name.startsWith('[') ||
    isIP(name) > 0 ||
    known.includes(name) ||
    (x509 !== undefined && covers(x509, name));
  return { open, certificate, knows };
}
