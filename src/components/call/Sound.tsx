import { Volume2 } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';

import { canPan, openOutput, panVoice, playOn, type PannedVoice } from '../../media/sound/output';
import type { PlayableStream } from '../../store/call';
import { useSite } from '../../store/site';
import { useWall } from '../../store/wall';
import { useTrack } from '../common/use-track';
import { text } from '../text';

/** A context that is allowed to start has done so by then. */
const START_MS = 600;
/** Nobody hears a smaller pan. */
const CENTRE = 0.02;

/** The basic line carries the same sound as the CLUE captures, so only one of the two is played. */
function audible(streams: readonly PlayableStream[]): PlayableStream[] {
  const audio = streams.filter(({ kind }) => kind === 'audio');
  const captures = audio.filter(({ capture }) => capture);
  return captures.length > 0 ? captures : audio;
}

interface VoiceProps {
  stream: PlayableStream;
  /** Where the voice is panned, if it is. */
  output: AudioContext | null;
  speaker: string;
  blocked: boolean;
  onBlocked: (blocked: boolean) => void;
}

function Voice({ stream: { mid, track }, output, speaker, blocked, onBlocked }: VoiceProps) {
  const panned = output !== null;
  const audio = useRef<HTMLAudioElement>(null);
  const voice = useRef<PannedVoice>(null);
  const pan = useWall(({ pans }) => pans[mid] ?? 0);
  useTrack(audio, track);
  // Even when muted: Chromium's echo canceller listens to the loudspeaker of this element.
  useEffect(() => void (audio.current && playOn(audio.current, speaker)), [speaker]);

  useEffect(() => {
    const opened = (voice.current = output && panVoice(output, track));
    return () => opened?.close();
  }, [track, output]);
  useEffect(() => voice.current?.moveTo(pan), [pan, track, output]);

  useEffect(() => {
    const play = () =>
      void audio.current?.play().then(
        () => onBlocked(false),
        (error: unknown) => {
          if (error instanceof Error && error.name === 'NotAllowedError') onBlocked(true);
        },
      );
    if (!blocked) return play();
    // Some browsers allow sound only from inside the handler of a press. Any press will do.
    window.addEventListener('click', play);
    return () => window.removeEventListener('click', play);
  }, [track, panned, blocked, onBlocked]);
  return <audio ref={audio} muted={panned} />;
}

function useOutput(needed: boolean, speaker: string): AudioContext | null {
  const [context, setContext] = useState<AudioContext | null>(null);
  useEffect(() => {
    if (!needed) return;
    const output = openOutput();
    setContext(output.context);
    return () => {
      setContext(null);
      output.close();
    };
  }, [needed]);
  useEffect(() => void (context && playOn(context, speaker)), [context, speaker]);
  return context;
}

/** Whether the browser holds Web Audio back until a press. */
function useSuspended(context: AudioContext | null): boolean {
  const [suspended, setSuspended] = useState(false);
  useEffect(() => {
    if (!context) return;
    const check = () => setSuspended(context.state !== 'running');
    const timer = setTimeout(check, START_MS);
    context.addEventListener('statechange', check);
    return () => {
      clearTimeout(timer);
      context.removeEventListener('statechange', check);
    };
  }, [context]);
  return context !== null && suspended;
}

export function Sound({ streams, held }: { streams: readonly PlayableStream[]; held: boolean }) {
  const [blocked, setBlocked] = useState(false);
  const speaker = useSite((site) => site.speaker);
  // An announcement may come on any line.
  const voices = held ? streams.filter(({ kind }) => kind === 'audio') : audible(streams);
  // Web Audio costs CPU, so it starts with the first voice that is off centre. It stays, since a change would click.
  const offCentre = useWall(({ pans }) => voices.some(({ mid }) => Math.abs(pans[mid] ?? 0) > CENTRE));
  const [placed, setPlaced] = useState(false);
  if (offCentre && !placed) setPlaced(true);
  const panned = placed && canPan(speaker) && voices.some(({ capture }) => capture);
  const output = useOutput(panned, speaker);
  const suspended = useSuspended(output);
  return (
    <>
      {voices.map((stream) => (
        <Voice key={stream.mid} {...{ stream, output, speaker, blocked }} onBlocked={setBlocked} />
      ))}
      {(blocked || suspended) && voices.length > 0 && (
        <button className="button primary sound-prompt">
          <Volume2 />
          {text.controls.sound}
        </button>
      )}
    </>
  );
}
