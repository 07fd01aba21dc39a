import { Volume2 } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { PlayableStream } from '../../store/call';
import { useTrack } from '../common/use-track';
import { text } from '../text';

/** The basic line carries the same sound as the CLUE captures, so only one of the two is played. */
function audible(streams: readonly PlayableStream[]): PlayableStream[] {
  const audio = streams.filter(({ kind }) => kind === 'audio');
  const captures = audio.filter(({ capture }) => capture);
  return captures.length > 0 ? captures : audio;
}

interface VoiceProps {
  track: MediaStreamTrack;
  blocked: boolean;
  onBlocked: (blocked: boolean) => void;
}

function Voice({ track, blocked, onBlocked }: VoiceProps) {
  const audio = useRef<HTMLAudioElement>(null);
  useTrack(audio, track);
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
  }, [track, blocked, onBlocked]);
  return <audio ref={audio} />;
}

export function Sound({ streams }: { streams: readonly PlayableStream[] }) {
  const [blocked, setBlocked] = useState(false);
  const voices = audible(streams);
  return (
    <>
      {voices.map(({ mid, track }) => (
        <Voice key={mid} track={track} blocked={blocked} onBlocked={setBlocked} />
      ))}
      {blocked && voices.length > 0 && (
        <button className="button primary sound-prompt">
          <Volume2 />
          {text.controls.sound}
        </button>
      )}
    </>
  );
}
