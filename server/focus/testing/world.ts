/** The proxy, the focus and phones, all in memory, with fake media. */
import { EventEmitter } from 'eventemitter3';
import { pino } from 'pino';
import type { FloorSocket } from '../../../src/call/floor-link';
import { meet } from '../../../src/call/meeting';
import { Phone, type PhoneNews, type PhoneOptions } from '../../../src/call/phone';
import { FakePeer } from '../../../src/call/testing/fake-peer';
import { chooser, offering, settle } from '../../../src/call/testing/sites';
import { Network } from '../../../src/sip/testing/network';
import { Floor } from '../../floor/floor';
import { DEFAULT_LIMITS, type Limits } from '../../limits';
import { pipeTo } from '../../sip/pipe';
import type { BarringRule } from '../barring';
import { Focus } from '../focus';
import { FakeForwardingPeer } from '../stage/testing/meeting';

export const uri = (user: string) => `sip:${user}@localhost`;

export function openWorld(barred: BarringRule[] = [], limits: Partial<Limits> = {}) {
  const network = new Network();
  const floors: Floor[] = [];
  const focusPeers: FakeForwardingPeer[] = [];
  const kept = <T>(list: T[], item: T) => (list.push(item), item);
  const startFocus = () =>
    new Focus({
      server: { webSocket: 'ws://localhost/sip', connect: pipeTo(network.proxy) },
      domain: 'localhost',
      barred,
      limits: { ...DEFAULT_LIMITS, ...limits },
      engine: { createPeer: () => kept(focusPeers, new FakeForwardingPeer()), close: async () => {} },
      floors: { open: () => kept(floors, new Floor()) },
      floorUri: () => 'ws://localhost/bfcp',
      logger: pino({ level: 'silent' }),
    });

  const focus = startFocus();

  const connectFloor = (address: string): FloorSocket => {
    const token = new URL(address).searchParams.get('token')!;
    const events = new EventEmitter();
    const connection = floors
      .find((floor) => floor.knows(token))
      ?.connect(token, {
        send: (bytes) =>
          void setTimeout(() => events.emit('message', { data: new Uint8Array(bytes).buffer })),
        close: () => void setTimeout(() => events.emit('close')),
      });
    setTimeout(() => events.emit(connection ? 'open' : 'close'));
    return {
      binaryType: '',
      send: (bytes) => void setTimeout(() => connection?.receive(bytes)),
      close: () => connection?.dropped(),
      addEventListener: events.on.bind(events),
    } as FloorSocket;
  };

  const open = async (user: string, options: Partial<PhoneOptions> & { cameras?: number } = {}) => {
    const { agent, line } = await network.agent(user, { name: `${user.toUpperCase()} Smith` });
    const wishes = { ...offering(`${user.toUpperCase()} Smith`, options.cameras ?? 1), choose: chooser(1) };
    const phone = new Phone(agent, {
      setup: () => ({ peer: new FakePeer(), wishes }),
      conferenceFactory: uri('conference-factory'),
      connectFloor,
      meet,
      ...options,
    });
    const news: PhoneNews[] = [];
    phone.on('news', (item) => news.push(item));
    return {
      agent,
      line,
      phone,
      news,
      get meeting() {
        return phone.meeting!;
      },
      /** The news since the last call, in short. */
      told: () =>
        news.splice(0).map((item) => {
          const detail =
            'cause' in item
              ? item.cause.type
              : 'reason' in item
                ? item.reason
                : 'who' in item
                  ? item.who.user
                  : '';
          return `${item.type} ${detail}`.trim();
        }),
      roster: () =>
        phone.meeting?.state.participants.map(
          ({ user, status, isHost }) => `${user} ${status}${isHost ? ' host' : ''}`,
        ),
      async join(target = uri('meet-weekly'), how = {}) {
        phone.dial(target, how);
        await settle();
      },
    };
  };

  /** These users, in one named conference, with their news cleared. */
  const gather = async (...users: string[]) => {
    const sites = [];
    for (const user of users) {
      sites.push(await open(user));
      await sites.at(-1)!.join();
    }
    for (const site of sites) site.told();
    return sites as [Person, Person, Person, Person];
  };
  type Person = Awaited<ReturnType<typeof open>>;

  return { network, focus, startFocus, focusPeers, open, meet: gather };
}

export type Person = Awaited<ReturnType<ReturnType<typeof openWorld>['open']>>;

export async function callUp(caller: Person, callee: Person) {
  caller.phone.dial(callee.agent.uri);
  await settle();
  callee.phone.call!.answer();
  await settle();
}
