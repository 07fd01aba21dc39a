/** Whose picture and whose voice each stream of a conference carries at the moment. */
import { create } from 'zustand';
import { shallow } from 'zustand/shallow';
import type { Participant } from '../call/meeting-state';
import { BrowserPeer } from '../media/peer/browser-peer';
import { currentPhone, useCall } from './call';
import { tileHeights } from './players';

const POLL_MS = 200;
/** About -40 dB, which is above a quiet room. */
const SPEAKING_LEVEL = 0.01;
/** Bridges the pauses between words. */
const SPEAKING_HOLD_MS = 900;

/** The source of a switched capture that has nothing to show. */
export const NO_SOURCE = '0';

interface Sources {
  /** The latest CSRC of each video, by mid. */
  videos: Readonly<Record<string, string>>;
  /** The same of each sound. */
  voices: Readonly<Record<string, string>>;
  /** The URIs of those who speak. */
  speaking: readonly string[];
}

const NONE: Sources = { videos: {}, voices: {}, speaking: [] };

export const useSources = create<Sources>(() => NONE);

/** The participant whose own capture this is, or else whose stream a switched capture now carries. */
export function ownerOf(
  participants: readonly Participant[],
  captureId?: string,
  sourceId?: string | null,
): Participant | undefined {
  return (
    participants.find(({ media }) => captureId && media.some(({ label }) => label === captureId)) ??
    participants.find(({ media }) => sourceId && media.some((medium) => medium.sourceId === sourceId))
  );
}

const lastHeard = new Map<string, number>();

function poll(): void {
  const { line, meeting } = useCall.getState();
  const peer = currentPhone()?.call?.peer;
  if (line.type !== 'call' || !meeting || !(peer instanceof BrowserPeer)) return;
  peer.showAt(tileHeights());
  const before = useSources.getState();
  const now = performance.now();
  const videos: Record<string, string> = {};
  const voices: Record<string, string> = {};
  for (const { mid, kind, capture } of line.streams) {
    const { id, level } = peer.source(mid);
    // A browser forgets a source ten seconds after its last frame, which is still on the screen.
    const known = id ?? before.videos[mid] ?? before.voices[mid];
    if (known !== undefined) (kind === 'video' ? videos : voices)[mid] = known;
    if (kind === 'audio' && level > SPEAKING_LEVEL) {
      const speaker = ownerOf(meeting.participants, capture?.id, id);
      if (speaker) lastHeard.set(speaker.uri, now);
    }
  }
  for (const [uri, time] of lastHeard) if (now - time > SPEAKING_HOLD_MS) lastHeard.delete(uri);
  const speaking = [...lastHeard.keys()];
  if (!shallow(videos, before.videos)) useSources.setState({ videos });
  if (!shallow(voices, before.voices)) useSources.setState({ voices });
  if (!shallow(speaking, before.speaking)) useSources.setState({ speaking });
}

export function watchSources(): void {
  let timer: ReturnType<typeof setInterval> | undefined;
  useCall.subscribe((now, before) => {
    if (now.meeting?.uri === before.meeting?.uri) return;
    clearInterval(timer);
    lastHeard.clear();
    useSources.setState(NONE);
    if (now.meeting) timer = setInterval(poll, POLL_MS);
  });
}
