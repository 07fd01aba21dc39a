/** What the views know of the calls. */
import { create } from 'zustand';
import type { MeetingState } from '../call/meeting-state';
import type { Display } from '../call/phone';
import type { CallState, RemoteStream } from '../call/state';
import type { Layout } from '../layout/meeting';
import type { Party } from '../sip/address';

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
  /** What was asked for, which `line` shows only once the other side has agreed. */
  wants: { hold: boolean; clue: boolean };
  /** When the talk began, by `Date.now()`. A call that mends another keeps it. */
  since: number | null;
  /** The other party of a second call, which is on hold or rings. */
  second: { status: 'held' | 'waiting'; party: Party; conference: string | null } | null;
  display: Display | null;
  /** Goes up whenever the page turns from one of two calls to the other. */
  turn: number;
  /** Someone asks us to dial in. */
  referral: { from: Party; target: Party } | null;
}

export type CallStatus = 'idle' | 'calling' | 'ringing' | 'connected';

export const IDLE: Omit<CallStore, 'referral' | 'turn'> = {
  line: { type: 'idle' },
  answering: false,
  meeting: null,
  adding: false,
  pickedView: null,
  layout: { type: 'speaker' },
  wants: { hold: false, clue: true },
  since: null,
  second: null,
  display: null,
};

export const useCall = create<CallStore>(() => ({ ...IDLE, referral: null, turn: 0 }));

export function callStatus({ line }: CallStore): CallStatus {
  if (line.type !== 'call') return line.type === 'idle' ? 'idle' : 'calling';
  return line.state.phase.type === 'ended' ? 'idle' : line.state.phase.type;
}

/** `data-call`, which also tells what interrupts a connected call. */
export function detailedStatus(store: CallStore): CallStatus | 'held' | 'reconnecting' {
  const status = callStatus(store);
  if (status !== 'connected' || store.line.type !== 'call') return status;
  const { trouble, hold } = store.line.state;
  if (trouble) return 'reconnecting';
  return hold.local || hold.remote ? 'held' : status;
}
