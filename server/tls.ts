/** The certificate with which the server speaks HTTPS and WSS. */
import { X509Certificate } from 'node:crypto';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';

export interface Certificate {
  /** Both in PEM. */
  cert: string;
  key: string;
}

const DAY_MS = 86_400_000;
/** Apple's systems refuse a longer life than 825 days, even of a certificate that the user trusts. */
const LIFE_DAYS = 800;
const RENEW_DAYS = 30;

export async function operatorsCertificate(files: Certificate): Promise<Certificate> {
  const read = (part: keyof Certificate) =>
    readFile(files[part], 'utf8').catch((error: NodeJS.ErrnoException) => {
      const cause = error.code === 'ENOENT' ? 'no such file' : error.message;
      throw new Error(`tls.${part}: ${files[part]}: ${cause}`, { cause: error });
    });
  const certificate = { cert: await read('cert'), key: await read('key') };
  try {
    createSecureContext(certificate);
    new X509Certificate(certificate.cert);
  } catch (error) {
    const problem = `${files.cert} and ${files.key} are not a PEM certificate and its key`;
    throw new Error(`tls: ${problem} (${(error as Error).message})`, { cause: error });
  }
  return certificate;
}

export function covers(certificate: X509Certificate, name: string): boolean {
  return (isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name)) !== undefined;
}

/**
 * A self-signed certificate, kept in `dataDir` so that a browser's exception for it lasts. It is made anew
 * only near its end, or if it lacks one of the `required` names.
 */
export async function generatedCertificate(
  dataDir: string | undefined,
  required: string[],
  further: string[],
): Promise<Certificate> {
  const file = dataDir && join(dataDir, 'self-signed.pem');
  const kept = file && (await readFile(file, 'utf8').catch(() => undefined));
  if (kept && isUsable(kept, required)) return { cert: kept, key: kept };

  const { generate } = await import('selfsigned');
  const altNames = [...new Set([...required, ...further])].map((name) =>
    isIP(name) ? { type: 7 as const, ip: name } : { type: 2 as const, value: name },
  );
  const made = await generate([{ name: 'commonName', value: 'Triptych' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() + LIFE_DAYS * DAY_MS),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  const pem = `${made.cert.trim()}\n${made.private.trim()}\n`;
  if (dataDir && file) {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await writeFile(`${file}.new`, pem, { mode: 0o600 });
    await rename(`${file}.new`, file);
  }
  return { cert: pem, key: pem };
}

function isUsable(pem: string, names: string[]): boolean {
  try {
    createSecureContext({ cert: pem, key: pem });
    const certificate = new X509Certificate(pem);
    const lasts = Date.parse(certificate.validTo) > Date.now() + RENEW_DAYS * DAY_MS;
    return lasts && names.every((name) => covers(certificate, name));
  } catch {
    return false;
  }
}
