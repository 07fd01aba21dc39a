import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { connect, expectSound, expectWall } from '../e2e/support/rooms';
import type { Site } from '../e2e/support/site';
import { inProject, passwordOf, TRIPTYCH } from './support/core';
import { ADDRESS, Daemon, listens } from './support/daemon';
import { expect, test } from './support/fixture';

const SECRET = 'shared-with-coturn';

// Beyond loopback the server makes a certificate of its own.
test.use({ ignoreHTTPSErrors: true });

/** The types of the candidates in the descriptions that a site has sent. */
function offeredTypes({ wire }: Site): string[] {
  const bodies = wire.sip.filter(({ direction }) => direction === 'sent').map(({ body }) => body);
  return [...new Set(bodies.join().match(/(?<= typ )\w+/g))];
}

test('a relay-only CLUE call and conference pass through coturn, on credentials issued at sign-in', async ({
  core: { folder: cwd },
  signIn,
  startServer,
}) => {
  const flags = [
    ...['listening-ip', 'relay-ip', 'allowed-peer-ip'].map((name) => `--${name}=${ADDRESS}`),
    `--static-auth-secret=${SECRET}`,
    ...['--log-file=stdout', '--pidfile=coturn.pid', '--db=coturn.db'],
  ];
  const command = ['turnserver', '-c', inProject('deploy/coturn/turnserver.conf'), ...flags];
  await listens(new Daemon('coturn', command, { cwd }), 'udp', 3478);

  const dataDir = join(cwd, 'data');
  for (const user of ['alice', 'ann']) {
    const env = { ...process.env, TRIPTYCH_DATA_DIR: dataDir };
    execFileSync(process.execPath, [TRIPTYCH, 'user', 'add', user], { cwd, env, input: passwordOf(user) });
  }
  const { url: app } = await startServer({
    host: ADDRESS,
    config: {
      dataDir,
      turn: { urls: `turn:${ADDRESS}:3478`, secret: SECRET, ttl: 600 },
      iceTransportPolicy: 'relay',
      media: { portRange: [21_000, 21_009] },
    },
  });
  const alice = await signIn({ user: 'alice', room: 'dual' }, app);
  const ann = await signIn({ user: 'ann', screens: 2 }, app);

  await connect(alice, ann);
  await expectWall(ann, [['alice:0'], ['alice:1']]);
  await expectSound(alice);
  await alice.hangUp();
  await ann.waitFor('call', 'idle');

  await Promise.all([alice, ann].map((site) => site.join('meet-relayed')));
  await expectWall(ann, [['alice:0'], ['alice:1']]);
  expect(ann.wire.responses('received', 'INVITE').at(-1)?.body).toMatch(/ 10\.99\.0\.1 2100\d typ host/);
  expect([alice, ann].map(offeredTypes)).toEqual([['relay'], ['relay']]);
});
