/** Sites with a real user agent and call engine, on the fake network and fake media. */
import { describeRoom } from '../../clue/room';
import { select } from '../../layout/select';
import type { Account } from '../../sip/agent';
import { type Line, Network, pass } from '../../sip/testing/network';
import { Call } from '../call';
import type { CallSetup, Chooser, Problem, Wishes } from '../state';
import { FakePeer } from './fake-peer';

export interface SiteOptions {
  cameras?: number;
  screens?: number;
  microphone?: boolean;
  roles?: CallSetup['roles'];
  clue?: boolean;
  prefersUpdate?: boolean;
  account?: Partial<Account>;
  line?: Line;
}

export const chooser =
  (screens: number, views?: string[]): Chooser =>
  (advertisement, encodings, current) =>
    select(advertisement, { screens, views, encodings, current }).encodings;

export function offering(name: string, cameras: number, microphone = true): Omit<Wishes, 'choose'> {
  return {
    offered: describeRoom({ name, cameras, microphone }),
    basic: { audio: microphone, video: cameras > 0 },
  };
}

export async function openSite(network: Network, user: string, options: SiteOptions = {}) {
  const { cameras = 3, screens = cameras || 1, microphone = true, roles, clue, prefersUpdate } = options;
  const { agent, line } = await network.agent(user, options.account, options.line);
  const setup = (): CallSetup => {
    site.peer = new FakePeer();
    return {
      peer: site.peer,
      roles,
      prefersUpdate,
      wishes: { ...offering(user, cameras, microphone), choose: chooser(screens), clue },
    };
  };
  const adopt = (call: Call) => {
    site.call = call;
    call.on('problem', (problem) => site.problems.push(problem));
    call.on('clue', (way, text) => way === 'out' && site.clueSent.push(text));
    return call;
  };
  const site = {
    agent,
    line,
    call: undefined as unknown as Call,
    peer: undefined as unknown as FakePeer,
    problems: [] as Problem[],
    clueSent: [] as string[],
    dial: (to: string) => adopt(Call.dial(agent, `sip:${to}@localhost`, setup())),
    /** What really arrives on the streams that the call lists, sorted: capture ids, `audio` or `video`. */
    gets: (): string[] =>
      site.call.state.streams
        .map(({ mid, capture }) => {
          const feed = site.peer.arriving(mid);
          const name = feed?.type === 'capture' ? feed.captureId : feed?.kind;
          return !name || (capture && capture.id !== name) ? `nothing for ${capture?.id ?? mid}` : name;
        })
        .sort(),
  };
  agent.on('invite', (session) => adopt(Call.incoming(session, setup())));
  return site;
}

export type Site = Awaited<ReturnType<typeof openSite>>;

export async function twoSites(a: SiteOptions = {}, b: SiteOptions = {}) {
  const network = new Network();
  return { network, alice: await openSite(network, 'alice', a), bob: await openSite(network, 'bob', b) };
}

/** Long enough for every offer, the handover and a 491's wait. */
export const settle = () => pass(12_000);

export async function connect(alice: Site, bob: Site, to = 'bob') {
  alice.dial(to);
  await pass();
  bob.call.answer();
  await settle();
}

export async function inCall(a: SiteOptions = {}, b: SiteOptions = {}) {
  const sites = await twoSites(a, b);
  await connect(sites.alice, sites.bob);
  return sites;
}
