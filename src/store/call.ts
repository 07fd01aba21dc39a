import { create } from 'zustand';
import type { Call } from '../call/call';
import type { MeetingState } from '../call/meeting-state';
import { Phone } from '../call/phone';
import type { CallState, Chooser, RemoteStream } from '../call/state';
import type { Layout } from '../layout/meeting';
import { moveCapture, type Placement } from '../layout/manual';
import type { select } from '../layout/select';
import { audioContext } from '../media/audio-context';
import { BrowserPeer } from '../media/peer/browser-peer';
import { parseAddress, type Party } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { followName, useAccount, whenRegistered } from './account';
import type { Config } from './config';
import { dismissAll, notify } from './notices';
import { useProfile } from './profile';
import { site, useSite, whenDevicesReady } from './site';
import { screenCount, useWall } from './wall';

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
  /** Present while the call is with a focus. */
  meeting: MeetingState | null;
  /** A two-party call is on its way into a conference. */
  adding: boolean;
  /** The scene view that the person chose; `null` leaves the choice to the layout. */
  pickedView: string | null;
  layout: Layout;
  /** Someone asks us to dial in. */
  referral: { from: Party; target: Party } | null;
}

export type CallStatus = 'idle' | 'calling' | 'ringing' | 'connected';

const IDLE: Omit<CallStore, 'referral'> = {
  line: { type: 'idle' },
  answering: false,
  meeting: null,
  adding: false,
  pickedView: null,
  layout: { type: 'speaker' },
};

export const useCall = create<CallStore>(() => ({ ...IDLE, referral: null }));

export function callStatus({ line }: CallStore): CallStatus {
  if (line.type !== 'call') return line.type === 'idle' ? 'idle' : 'calling';
  return line.state.phase.type === 'ended' ? 'idle' : line.state.phase.type;
}

let phone: Phone | null = null;
/** The call on the page, with the best name known for its other side. */
let shown: { call: Call; name?: string } | null = null;
/** Outlasts the call, whose end is told after it has gone. */
let last: { name: string; conference: boolean } | null = null;
let wished = site.wishes;

export const currentPhone = (): Phone | null => phone;
export const inCall = (): boolean => shown !== null;

/** The first page does without the layout's code. Calls wait for it. */
let selector: typeof select | undefined;

async function loadSelector(): Promise<void> {
  if (selector) return;
  selector = (await import('../layout/select').catch(() => undefined))?.select;
  if (selector) phone?.wish({ choose: chooser() });
}

function chooser(): Chooser {
  const { pickedView, layout, meeting } = useCall.getState();
  const options = {
    screens: screenCount(),
    placed: useWall.getState().placed,
    views: pickedView === null ? [] : [pickedView],
    layout: meeting ? layout : undefined,
  };
  return (advertisement, encodings, current) =>
    selector?.(advertisement, { ...options, encodings, current }).encodings ?? [];
}

/** Passes changes of the devices on to the calls. */
function followSite(): void {
  const wishes = site.wishes;
  const state = phone?.call?.state;
  // A plain call keeps its video line when the camera goes, to carry black instead.
  if (state?.clue === 'off' && state.phase.type !== 'ringing') wishes.basic.video ||= wished.basic.video;
  if (JSON.stringify(wishes) === JSON.stringify(wished)) return;
  wished = wishes;
  phone?.wish(wishes);
}

/** Screens are known by number, so a wall arranged by hand does not outlast a change in how many there are. */
function followScreens(): void {
  let screens = screenCount();
  const follow = () => {
    if (screens === screenCount()) return;
    screens = screenCount();
    choose({});
  };
  useSite.subscribe(follow);
  useWall.subscribe(follow);
}

/** Ring tones and voices share one context. */
function followSpeaker(): void {
  const apply = async () => {
    const { playOn } = await import('../media/sound/output');
    playOn(audioContext(), useSite.getState().speaker);
  };
  if (useSite.getState().speaker) void apply();
  useSite.subscribe(({ speaker }, before) => speaker !== before.speaker && void apply());
}

/** SIP seldom tells a caller the callee's display name, but a room that advertises one person does. */
function advertisedName({ remote, advertisement }: CallState): string | undefined {
  if (remote.name !== remote.user || advertisement?.people.length !== 1) return undefined;
  return advertisement.people[0]?.information?.fullName;
}

function playable({ peer, state }: Call): PlayableStream[] {
  return state.streams.flatMap((stream) => {
    const track = peer instanceof BrowserPeer && peer.track(stream.mid);
    return track ? [{ ...stream, track }] : [];
  });
}

function publish({ call, meeting: service, adding, referral: asked }: Phone): void {
  const referral = asked && { from: asked.from, target: asked.target };
  const before = useCall.getState();
  if (!call || call.state.phase.type === 'ended') {
    const ended = shown !== null;
    shown = null;
    useCall.setState({ ...(ended && IDLE), referral });
    if (ended) useWall.setState({ placed: [] });
    if (ended) void followName();
    return;
  }

  const meeting = service?.state ?? null;
  const changed = shown?.call !== call;
  const arranged = changed && useWall.getState().placed.length > 0;
  if (arranged) useWall.setState({ placed: [] });
  if (!shown || changed) {
    void loadSelector();
    const callee = before.line.type === 'preparing' ? before.line.callee : null;
    shown = { call, name: callee?.type === 'named' ? callee.name : undefined };
  }
  if (!meeting) shown.name = advertisedName(call.state) ?? shown.name;
  const remote = { ...call.state.remote, name: shown.name ?? call.state.remote.name };
  last = { name: remote.name, conference: meeting !== null };
  const line: Line = { type: 'call', state: { ...call.state, remote }, streams: playable(call) };
  useCall.setState({ ...(changed && IDLE), line, meeting, adding, referral });
  if (!meeting !== !before.meeting || arranged || (changed && before.pickedView !== null))
    phone?.wish({ choose: chooser() });
}

const hasWebRtc = () => typeof RTCPeerConnection !== 'undefined';

export function takeCalls(agent: UserAgent, { iceServers, conferenceFactory }: Config): void {
  if (!phone) {
    site.on('change', followSite);
    followScreens();
    followSpeaker();
  }
  phone?.removeAllListeners().close();
  const taken = (phone = new Phone(agent, {
    conferenceFactory,
    available: () => hasWebRtc() && useCall.getState().line.type !== 'preparing',
    setup: () => ({
      peer: new BrowserPeer({ iceServers, sources: site }),
      wishes: { ...(wished = site.wishes), choose: chooser() },
    }),
  }));
  taken.on('change', () => publish(taken));
  taken.on('news', (news) => {
    if (news.type === 'ended')
      notify({ type: 'ended', cause: news.cause, name: news.who.name, conference: false, ...last });
    else if (news.type === 'problem') notify(news);
    else notify({ type: 'news', news });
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
  const [account] = await Promise.all([whenRegistered(), whenDevicesReady(), loadSelector()]);
  if (abandoned()) return;
  if (!account) notify({ type: 'not-registered' });
  const uri = account && (await findUri(account.config));
  if (abandoned()) return;
  if (uri) phone?.dial(uri, { anonymous: useProfile.getState().anonymous });
  if (!abandoned()) useCall.setState(IDLE);
}

export type AddressFault = 'empty' | 'malformed';

/** Passes on the URI of what was typed, or says what is wrong with it. */
export function withAddress(text: string, action: (uri: string) => void): AddressFault | null {
  // Whether an address is well formed does not depend on the domain, which may not be known yet.
  const address = parseAddress(text, useAccount.getState().config?.domain ?? 'localhost');
  if (address.ok) action(address.uri);
  return address.ok ? null : address.reason;
}

export function dial(text: string): AddressFault | null {
  const findUri = ({ domain }: Config) => {
    const address = parseAddress(text, domain);
    return address.ok ? address.uri : null;
  };
  return withAddress(text, () => void placeCall({ type: 'address', text: text.trim() }, findUri));
}

export async function answer(): Promise<void> {
  const call = phone?.call;
  if (!call || useCall.getState().answering) return;
  dismissAll();
  useCall.setState({ answering: true });
  await Promise.all([whenDevicesReady(), loadSelector()]);
  if (call.state.phase.type === 'ringing') call.answer();
}

/** Cancels, declines or ends. */
export function hangUp(): void {
  if (shown) shown.call.hangUp();
  else useCall.setState(IDLE);
}

function choose(choice: Partial<Pick<CallStore, 'pickedView' | 'layout'>>, placed: Placement[] = []): void {
  useWall.setState({ placed });
  useCall.setState(choice);
  phone?.wish({ choose: chooser() });
}

/** Puts a capture on a screen, or with `null` takes it off. The rest of the wall stays as it is. */
export function placeCapture(captureId: string, screen: number | null): void {
  const { shown: wall, placed } = useWall.getState();
  if (wall.some((each) => each.captureId === captureId && each.screen === screen)) return;
  // What was asked for and has not arrived yet keeps its screen.
  const unasked = wall.filter((each) => !placed.some((asked) => asked.captureId === each.captureId));
  const next = moveCapture([...placed, ...unasked], captureId, screen);
  choose({ pickedView: null }, next.some((each) => each.screen !== null) ? next : []);
}

export const pickView = (pickedView: string | null): void => choose({ pickedView });
export const setLayout = (layout: Layout): void => choose({ layout, pickedView: null });
