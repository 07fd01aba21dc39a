import { create } from 'zustand';
import { Call } from '../call/call';
import type { CallSetup, CallState, Chooser, RemoteStream } from '../call/state';
import { select } from '../layout/select';
import { BrowserPeer } from '../media/peer/browser-peer';
import { parseAddress } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { followName, useAccount, whenRegistered } from './account';
import type { Config } from './config';
import { dismissAll, notify } from './notices';
import { site, useSite, whenDevicesReady } from './site';

export interface PlayableStream extends RemoteStream {
  track: MediaStreamTrack;
}

export type Callee = { type: 'address'; text: string } | { type: 'named'; name: string };

export type Line =
  | { type: 'idle' }
  /** Call was pressed, and the registration or the devices are not ready yet. */
  | { type: 'preparing'; callee: Callee }
  | { type: 'call'; state: CallState; streams: PlayableStream[] };

export interface CallStore {
  line: Line;
  /** Answer was pressed, and the call is not up yet. */
  answering: boolean;
  /** The scene view that the person chose; `null` leaves the choice to the layout. */
  pickedView: string | null;
}

export type CallStatus = 'idle' | 'calling' | 'ringing' | 'connected';

const IDLE: CallStore = { line: { type: 'idle' }, answering: false, pickedView: null };

export const useCall = create<CallStore>(() => IDLE);

export function callStatus({ line }: CallStore): CallStatus {
  if (line.type !== 'call') return line.type === 'idle' ? 'idle' : 'calling';
  return line.state.phase.type === 'ended' ? 'idle' : line.state.phase.type;
}

let active: Call | null = null;

export const inCall = (): boolean => active !== null;

function chooser(): Chooser {
  const { screens } = useSite.getState();
  const { pickedView } = useCall.getState();
  const views = pickedView === null ? undefined : [pickedView];
  return (advertisement, encodings, current) =>
    select(advertisement, { screens, views, encodings, current }).encodings;
}

/** Passes changes of the devices on to the call, until the returned function is called. */
function followSite(call: Call): () => void {
  let wished = site.wishes;
  const onChange = () => {
    const wishes = site.wishes;
    // A plain call keeps its video line when the camera goes, to carry black instead.
    if (call.state.clue === 'off' && call.state.phase.type !== 'ringing') {
      wishes.basic.video ||= wished.basic.video;
    }
    if (JSON.stringify(wishes) !== JSON.stringify(wished)) call.wish((wished = wishes));
  };
  site.on('change', onChange);
  return () => site.off('change', onChange);
}

/** SIP seldom tells a caller the callee's display name, but a room that advertises one person does. */
function advertisedName({ remote, advertisement }: CallState): string | undefined {
  if (remote.name !== remote.user || advertisement?.people.length !== 1) return undefined;
  return advertisement.people[0]?.information?.fullName;
}

function begin(config: Config, start: (setup: CallSetup) => Call, knownName?: string): void {
  const peer = new BrowserPeer({ iceServers: config.iceServers, sources: site });
  const call = (active = start({ peer, wishes: { ...site.wishes, choose: chooser() } }));
  const stopFollowing = followSite(call);
  let name = knownName;
  const onState = (reported: CallState) => {
    name = advertisedName(reported) ?? name;
    const state = name ? { ...reported, remote: { ...reported.remote, name } } : reported;
    if (state.phase.type !== 'ended') {
      const streams = state.streams.flatMap((stream) => {
        const track = peer.track(stream.mid);
        return track ? [{ ...stream, track }] : [];
      });
      return useCall.setState({ line: { type: 'call', state, streams } });
    }
    stopFollowing();
    call.off('state', onState);
    active = null;
    useCall.setState(IDLE);
    notify({ type: 'ended', cause: state.phase.cause, name: state.remote.name });
    void followName();
  };
  call.on('state', onState);
  call.on('problem', (problem) => notify({ type: 'problem', problem }));
  onState(call.state);
}

const hasWebRtc = () => typeof RTCPeerConnection !== 'undefined';

export function takeCalls(agent: UserAgent): void {
  agent.on('invite', (session) => {
    const { config } = useAccount.getState();
    if (!config || !hasWebRtc()) return session.reject(480);
    if (useCall.getState().line.type !== 'idle') return session.reject(486);
    begin(config, (setup) => Call.incoming(session, setup));
  });
}

/** Waits for what a call needs, then dials what `findUri` gives. Hanging up meanwhile abandons it. */
export async function placeCall(
  callee: Callee,
  findUri: (config: Config) => Promise<string | null> | string | null,
): Promise<void> {
  if (useCall.getState().line.type !== 'idle') return;
  if (!hasWebRtc()) return notify({ type: 'no-webrtc' });
  dismissAll();
  const line: Line = { type: 'preparing', callee };
  const abandoned = () => useCall.getState().line !== line;
  useCall.setState({ line });
  const [account] = await Promise.all([whenRegistered(), whenDevicesReady()]);
  if (abandoned()) return;
  if (!account) notify({ type: 'not-registered' });
  const uri = account && (await findUri(account.config));
  if (abandoned()) return;
  const name = callee.type === 'named' ? callee.name : undefined;
  if (uri) begin(account.config, (setup) => Call.dial(account.agent, uri, setup), name);
  else useCall.setState(IDLE);
}

export type AddressFault = 'empty' | 'malformed';

export function dial(text: string): AddressFault | null {
  // Whether an address is well formed does not depend on the domain, which may not be known yet.
  const checked = parseAddress(text, 'localhost');
  if (!checked.ok) return checked.reason;
  void placeCall({ type: 'address', text: text.trim() }, ({ domain }) => {
    const address = parseAddress(text, domain);
    return address.ok ? address.uri : null;
  });
  return null;
}

export async function answer(): Promise<void> {
  const call = active;
  if (!call || useCall.getState().answering) return;
  dismissAll();
  useCall.setState({ answering: true });
  await whenDevicesReady();
  if (call.state.phase.type === 'ringing') call.answer();
}

/** Cancels, declines or ends. */
export function hangUp(): void {
  if (active) active.hangUp();
  else useCall.setState(IDLE);
}

export function pickView(pickedView: string | null): void {
  useCall.setState({ pickedView });
  active?.wish({ choose: chooser() });
}
