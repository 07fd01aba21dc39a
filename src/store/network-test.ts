/** Tries the way that a call would take, without sending picture or sound. */
import { Call } from '../call/call';
import { BrowserPeer } from '../media/peer/browser-peer';
import type { UserAgent } from '../sip/agent';
import { iceSettings, useAccount, whenRegistered } from './account';

export type NetworkResult =
  | { type: 'offline' | 'blocked' }
  /** `server` where there is no focus to send media to. `ms` is the round trip. */
  | { type: 'server' | 'direct' | 'relayed'; ms: number };

const PATIENCE_MS = 8000;

async function pingServer(agent: UserAgent): Promise<NetworkResult> {
  const started = performance.now();
  const request = agent.newRequest('OPTIONS', `sip:${agent.domain}`);
  const type = await new Promise((resolve) => agent.send(request, { final: ({ type }) => resolve(type) }));
  return type === 'response' ? { type: 'server', ms: performance.now() - started } : { type: 'offline' };
}

function routeIn(report: RTCStatsReport | undefined): NetworkResult {
  const pair = [...((report?.values() ?? []) as Iterable<RTCIceCandidatePairStats>)].find(
    ({ type, nominated, state }) => type === 'candidate-pair' && nominated && state === 'succeeded',
  );
  const local = report?.get(pair?.localCandidateId ?? '') as { candidateType?: string } | undefined;
  return {
    type: local?.candidateType === 'relay' ? 'relayed' : 'direct',
    ms: 1000 * (pair?.currentRoundTripTime ?? 0),
  };
}

/** Opens a conference of its own for a moment. `null` where the focus does not take the call. */
async function reachFocus(agent: UserAgent, factory: string): Promise<NetworkResult | null> {
  const peer = new BrowserPeer({ ...iceSettings(), sources: { open: () => () => undefined } });
  const wishes = { offered: null, basic: { audio: false, video: false }, clue: false, choose: () => [] };
  const call = Call.dial(agent, factory, { peer, wishes, passive: true });
  const linked = await new Promise<boolean | null>((resolve) => {
    setTimeout(() => resolve(call.state.phase.type === 'calling' ? null : false), PATIENCE_MS);
    peer.on('link', (link) => link === 'connected' && resolve(true));
    void call.settled().then((answered) => answered || resolve(null));
  });
  const result = linked
    ? routeIn(await peer.stats())
    : linked === null
      ? null
      : ({ type: 'blocked' } as const);
  call.hangUp();
  return result;
}

export async function testNetwork(): Promise<NetworkResult> {
  const account = await whenRegistered();
  if (!account) return { type: 'offline' };
  const { agent, config } = account;
  const factory = useAccount.getState().proof === 'guest-link' ? undefined : config.conferenceFactory;
  return (factory && (await reachFocus(agent, factory))) || pingServer(agent);
}
