/** Kamailio's decisions, seen by user agents in Node. Their media is fake, and goes nowhere. */
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { Call } from '../src/call/call';
import { FakePeer } from '../src/call/testing/fake-peer';
import { describeRoom } from '../src/clue/room';
import { type Account, UserAgent } from '../src/sip/agent';
import type { Host } from '../src/sip/host';
import { anonymousIdentity } from '../src/sip/identity';
import { type IncomingRequest, type Outcome, statusOf } from '../src/sip/message';
import { DOMAIN, passwordOf, WEB_SOCKET } from './support/core';
import { test as base, expect } from './support/fixture';

type Connect = (user: string, account?: Partial<Account>) => UserAgent;

const test = base.extend<{ agent: Connect }>({
  // There are no pages, and so no browser.
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  pageErrors: ({}, use) => use([]),
  // eslint-disable-next-line no-empty-pattern -- as above
  agent: async ({}, use) => {
    const agents: UserAgent[] = [];
    await use((user, account) => {
      const agent = new UserAgent({
        ...{ webSocket: WEB_SOCKET, domain: DOMAIN, user, name: '', password: passwordOf(user) },
        connect: (url) => new WebSocket(url, 'sip'),
        ...account,
      });
      agents.push(agent);
      agent.start();
      return agent;
    });
    for (const agent of agents) agent.stop();
  },
});

const settled = async (agent: UserAgent) => {
  await expect.poll(() => agent.registration.type, { intervals: [20] }).not.toBe('registering');
  return agent.registration.type;
};

test('Kamailio asserts who calls, and refuses wrong passwords, false names, relaying and foreign pages', async ({
  agent,
}) => {
  const [alice, ann] = [agent('alice'), agent('ann')];
  expect([await settled(alice), await settled(ann)]).toEqual(['registered', 'registered']);
  const stranger = agent('boardroom', { password: undefined });
  expect(await settled(stranger)).toBe('failed');
  for (const user of ['ann', 'conference-factory'])
    expect(await settled(agent(user, { authUser: 'alice', password: passwordOf('alice') }))).toBe('failed');

  let received: IncomingRequest | undefined;
  ann.on('refer', (request) => (received = request).reply(202));
  const send = async (from: Host, to = ann.uri, method = 'REFER') =>
    statusOf(await new Promise<Outcome>((final) => from.send(from.newRequest(method, to), { final })));
  const headers = [['P-Asserted-Identity', `<sip:boardroom@${DOMAIN}>`]] satisfies [string, string][];
  expect(await send(alice.as({ uri: alice.uri, name: '', headers }))).toBe(202);
  expect(received?.headers('p-asserted-identity')).toEqual([`<${alice.uri}>`]);
  expect(await send(alice.as(anonymousIdentity(alice.uri)))).toBe(202);
  expect(received?.headers('p-asserted-identity')).toEqual([]);
  expect(received?.headers('p-preferred-identity')).toEqual([]);
  expect(await send(alice.as({ uri: `sip:boardroom@${DOMAIN}`, name: '', headers }))).toBe(403);
  expect(await send(stranger)).toBe(407);
  // Credentials for another realm do not say who the sender is.
  const foreign = 'Digest username="ann", realm="elsewhere.test", nonce="1", uri="sip:a", response="2"';
  const register = alice.as({ uri: ann.uri, name: '', headers: [['Proxy-Authorization', foreign]] });
  expect(await send(register, ann.uri, 'REGISTER')).toBe(403);
  expect(await send(stranger, 'sip:someone@elsewhere.test')).toBe(407);
  expect(await send(alice, `sip:nobody@${DOMAIN}`)).toBe(480);

  for (let tries = 0; tries < 10; tries++) await settled(agent('guesser', { password: 'wrong' }));
  const late = agent('guesser');
  await settled(late);
  expect(late.registration).toEqual({ type: 'failed', reason: 'refused' });

  const [error] = await once(new WebSocket(WEB_SOCKET, 'sip', { origin: 'http://elsewhere.test' }), 'error');
  expect(String(error)).toContain('403');
});

test('conferences spread over the focuses, and every request for one reaches the same focus', async ({
  agent,
  core: { focuses },
}) => {
  const [alice, ann] = [agent('alice'), agent('ann')];
  await Promise.all([alice, ann].map(settled));
  const calls: Call[] = [];
  const join = async (from: UserAgent, uri: string) => {
    const wishes = {
      offered: describeRoom({ name: 'Room', cameras: 1, microphone: true }),
      basic: { audio: true, video: true },
      choose: () => [],
    };
    const call = Call.dial(from, uri, { peer: new FakePeer(), wishes });
    calls.push(call);
    expect(await call.settled(), JSON.stringify(call.state.phase)).toBe(true);
    return call.state.focus ?? '';
  };
  const counts = () => Promise.all(focuses.map((focus) => focus.participants()));
  /** Returns the index of the focus that the two meet on. */
  const meet = async (uri: string, between?: () => Promise<void>) => {
    const before = await counts();
    const conference = await join(alice, uri);
    await between?.();
    await join(ann, conference);
    const added = (await counts()).map((count, index) => count - (before[index] ?? 0));
    expect(added.toSorted(), uri).toEqual([0, 2]);
    return added.indexOf(2);
  };

  // A focus that has been shut down takes its share again when it is back.
  await focuses[0].daemon.stop();
  await focuses[0].start();
  const named = Array.from({ length: 6 }, (_, index) => `sip:meet-${index}@${DOMAIN}`);
  const homes: number[] = [];
  for (const uri of named) homes.push(await meet(uri));
  expect(new Set(homes).size).toBe(2);
  for (let made = 0; made < 6; made++) await meet(`sip:conference-factory@${DOMAIN}`);
  for (const call of calls.splice(0)) call.hangUp();
  await expect.poll(counts).toEqual([0, 0]);

  // A conference that began while its usual focus was away does not split when that returns.
  await focuses[0].daemon.stop('SIGKILL');
  expect(await meet(named[homes.indexOf(0)] ?? '', () => focuses[0].start())).toBe(1);
  for (const call of calls) call.hangUp();
  await expect.poll(counts).toEqual([0, 0]);
});
