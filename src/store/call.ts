import type { Call } from '../call/call';
import { Phone } from '../call/phone';
import { partnerOf, type CallState, type Chooser } from '../call/state';
import type { Layout } from '../layout/meeting';
import { moveCapture, type Placement } from '../layout/manual';
import { audioContext } from '../media/audio-context';
import { BrowserPeer } from '../media/peer/browser-peer';
import { parseAddress } from '../sip/address';
import type { UserAgent } from '../sip/agent';
import { followName, useAccount, whenRegistered } from './account';
import type * as CallCode from './call-code';
import { IDLE, useCall, type Callee, type CallStore, type Line, type PlayableStream } from './call-state';
import { forgetChat, hearChat } from './chat';
import type { Config } from './config';
import { takePeer } from './head-start';
import { dismissAll, notify } from './notices';
import { closeSide } from './panels';
import { useProfile } from './profile';
import { site, useSite, whenDevicesReady } from './site';
import { trace, tracedFloorSocket } from './trace';
import { screenCount, useWall } from './wall';

export * from './call-state';

let phone: Phone | null = null;
/** The call on the page, with the best name known for its other side. */
let shown: { call: Call; name?: string } | null = null;
/** The second call, and what was chosen in it before it went on hold. */
let behind: Call | null = null;
let parked: { call: Call; name?: string; placed: readonly Placement[]; choices: Partial<CallStore> } | null =
  null;
/** Outlasts the call, whose end is told after it has gone. */
let last: { uri: string; name: string; conference: boolean } | null = null;
let wished = site.wishes;

export const currentPhone = (): Phone | null => phone;
export const inCall = (): boolean => shown !== null;

let code: typeof CallCode | undefined;

/** Runs while a call rings. After a failure, the next call tries again. */
async function loadCode(): Promise<void> {
  if (code) return;
  code = await import('./call-code').catch(() => undefined);
  if (!code) return;
  phone?.learnMeetings(code.meet);
  phone?.wish({ choose: chooser() });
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
    code?.select(advertisement, { ...options, encodings, current }).encodings ?? [];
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

/** What was chosen stays with the other side, whether their call is mended or comes back from hold. */
function turnTo(call: Call, held: Call | null): Partial<CallStore> {
  const { line, pickedView, layout, since, turn } = useCall.getState();
  const { placed } = useWall.getState();
  const left = shown && { ...shown, placed, choices: { pickedView, layout, since } };
  const kept = [left, parked].find((each) => each && partnerOf(each.call.state) === partnerOf(call.state));
  const turned = shown !== null && (shown.call === held || call === behind);
  if (turned) parked = held && left;
  const callee = line.type === 'preparing' && line.callee.type === 'named' ? line.callee.name : undefined;
  shown = { call, name: kept?.name ?? callee };
  useWall.setState({ placed: kept?.placed ?? [] });
  void loadCode();
  return { ...IDLE, ...kept?.choices, turn: turned ? turn + 1 : turn };
}

/** Brings the store up to date with the phone. */
export function publish(): void {
  if (!phone) return;
  const { call, held, waiting, adding, display, referral: asked } = phone;
  const referral = asked && { from: asked.from, target: asked.target };
  const before = useCall.getState();
  if (!call || call.state.phase.type === 'ended') {
    const ended = shown !== null;
    shown = parked = behind = null;
    useCall.setState({ ...(ended && IDLE), referral });
    if (!ended) return;
    useWall.setState({ placed: [] });
    forgetChat();
    closeSide();
    return void followName();
  }

  const meeting = phone.meeting?.state ?? null;
  const changed = shown?.call !== call;
  const kept = changed ? turnTo(call, held) : before;
  behind = held ?? waiting;
  if (!held) parked = null;
  shown = { call, name: (meeting ? undefined : advertisedName(call.state)) ?? shown?.name };
  const remote = { ...call.state.remote, name: shown.name ?? call.state.remote.name };
  last = { uri: remote.uri, name: remote.name, conference: meeting !== null };
  useCall.setState({
    ...kept,
    line: { type: 'call', state: { ...call.state, remote }, streams: playable(call) },
    since: kept.since ?? (call.state.phase.type === 'connected' ? Date.now() : null),
    wants: { hold: call.wantsHold, clue: call.wantsClue },
    second: behind && {
      status: held ? 'held' : 'waiting',
      party: { ...behind.state.remote, name: parked?.name ?? behind.state.remote.name },
      conference: behind.state.focus,
    },
    meeting,
    adding,
    display,
    referral,
  });
  if (changed || !meeting !== !before.meeting) call.wish({ choose: chooser() });
}

const hasWebRtc = () => typeof RTCPeerConnection !== 'undefined';

export function takeCalls(
  agent: UserAgent,
  { conferenceFactory, floorOrigins }: Config,
  callWaiting: () => boolean,
): void {
  if (!phone) {
    site.on('change', followSite);
    followScreens();
    followSpeaker();
  }
  phone?.removeAllListeners().close();
  const taken = (phone = new Phone(agent, {
    conferenceFactory,
    floorOrigins,
    meet: code?.meet,
    connectFloor: tracedFloorSocket,
    callWaiting,
    available: () => hasWebRtc() && useCall.getState().line.type !== 'preparing',
    setup: () => ({
      peer: takePeer(),
      wishes: { ...(wished = site.wishes), choose: chooser() },
    }),
  }));
  agent.on('message', (way, text) => trace('SIP', way, text));
  taken.on('call', (call) => call.on('clue', (way, text) => trace('CLUE', way, text)));
  taken.on('chat', hearChat);
  taken.on('change', publish);
  taken.on('news', (news) => {
    if (news.type === 'ended') {
      const { name, conference } = last?.uri === news.who.uri ? last : { ...news.who, conference: false };
      notify({ type: 'ended', cause: news.cause, name, conference });
    } else if (news.type === 'problem') {
      // A refused hold is no longer wished for.
      queueMicrotask(publish);
      notify(news);
    } else notify({ type: 'news', news: { ...news, conference: taken.meeting !== null } });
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
  await whenDevicesReady();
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
  phone?.call?.wish({ choose: chooser() });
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
