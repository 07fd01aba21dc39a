/** Gets a connection ready while the person reaches for Call. Nothing is sent to the callee. */
import { DEFAULT_STREAM_ID } from '../call/clue-link';
import { BrowserPeer } from '../media/peer/browser-peer';
import { PreparedPeer } from '../media/peer/prepared-peer';
import { directionOf } from '../sdp/direction';
import { MEDIA_KINDS } from '../sdp/types';
import { iceSettings, useAccount } from './account';
import { useCall } from './call-state';
import { site } from './site';

/** Candidates go stale, and a relay should not hold an allocation for a call that never comes. */
const KEPT_MS = 20_000;

let spare: { peer: PreparedPeer; basis: string; timer: ReturnType<typeof setTimeout> } | undefined;

const basis = (): string => JSON.stringify([iceSettings(), site.wishes.basic]);

function discard(): void {
  clearTimeout(spare?.timer);
  spare?.peer.close();
  spare = undefined;
}

export function prepareCall(): void {
  const idle =
    useCall.getState().line.type === 'idle' && useAccount.getState().registration.type === 'registered';
  if (!idle || typeof RTCPeerConnection === 'undefined' || spare?.basis === basis()) return;
  discard();
  const { basic } = site.wishes;
  const add = MEDIA_KINDS.map((kind) => ({ kind, direction: directionOf(basic[kind], true) }));
  const request = { directions: new Map(), add, restartIce: false };
  const peer = new PreparedPeer({ ...iceSettings(), sources: site }, request, DEFAULT_STREAM_ID);
  spare = { peer, basis: basis(), timer: setTimeout(discard, KEPT_MS) };
}

/** The prepared peer for the call that is being placed, or else a new one. */
export function takePeer(): BrowserPeer {
  const fits = useCall.getState().line.type === 'preparing' && spare?.basis === basis();
  const peer = fits ? spare?.peer : undefined;
  if (peer) {
    clearTimeout(spare?.timer);
    spare = undefined;
  } else discard();
  return peer ?? new BrowserPeer({ ...iceSettings(), sources: site });
}
