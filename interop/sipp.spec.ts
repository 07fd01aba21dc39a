import { fileURLToPath } from 'node:url';
import { DOMAIN, PORTS } from './support/core';
import { ADDRESS, Daemon, listens } from './support/daemon';
import { expect, test } from './support/fixture';

const SCENARIO = fileURLToPath(new URL('conference-package.xml', import.meta.url));

test('TS 34.229-1 A.5: SIPp checks the SUBSCRIBE, and its NOTIFYs make the roster', async ({
  signIn,
  core,
}) => {
  const flags = `-i ${ADDRESS} -p ${PORTS.trunk} -ci 127.0.0.1 -m 2 -nostdin -timeout 60s -timeout_error`;
  const sipp = new Daemon('sipp', ['sipp', '-sf', SCENARIO, ...flags.split(' ')], { cwd: core.folder });
  await listens(sipp, 'udp', PORTS.trunk);

  const ann = await signIn({ user: 'ann' });
  expect(await ann.join(`sip:mmtel@conf-factory.${DOMAIN}`)).toBe(`sip:final@conf-factory.${DOMAIN}`);
  await expect
    .poll(() => ann.wire.responses('sent', 'NOTIFY').map(({ status }) => status))
    .toEqual([200, 200, 200]);
  await expect
    .poll(async () => (await ann.roster()).map(({ uri, status }) => `${uri} ${status}`))
    .toEqual([`sip:ann@${DOMAIN} connected`, `sip:tester@${DOMAIN} on-hold`]);
  await ann.hangUp();
  expect(await sipp.ended, sipp.output).toBe(0);
  expect(ann.wire.requests('sent', 'SUBSCRIBE')).toHaveLength(1);
});
