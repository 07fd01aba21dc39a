import { expect, test } from 'vitest';
import { type Certificate, Dtls, makeCertificate } from './dtls';

const fingerprintOf = ({ hash }: Certificate) => ({
  algorithm: 'sha256',
  hash: hash.replaceAll(':', '').toLowerCase(),
});

function recordTypes(datagram: Buffer): number[] {
  return datagram.length === 0
    ? []
    : [datagram.readUInt8(0), ...recordTypes(datagram.subarray(13 + datagram.readUInt16BE(11)))];
}

test("the client's last flight is one datagram, which a relay with several threads cannot reorder", async () => {
  const [ours, theirs] = await Promise.all([makeCertificate(), makeCertificate()]);
  const sent: Buffer[] = [];
  const client: Dtls = new Dtls(ours, 'active', fingerprintOf(theirs), (data) => {
    sent.push(data);
    setImmediate(() => server.receive(data));
  });
  const server = new Dtls(theirs, 'passive', fingerprintOf(ours), (data) =>
    setImmediate(() => client.receive(data)),
  );
  const secured = [client, server].map((side) => new Promise((done) => side.once('secured', done)));
  server.start();
  client.start();
  await Promise.all(secured);
  client.close();
  server.close();
  // Certificate, ClientKeyExchange, CertificateVerify, ChangeCipherSpec and Finished.
  expect(sent.map(recordTypes)).toContainEqual([22, 22, 22, 20, 22]);
});
