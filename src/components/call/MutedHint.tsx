import { MicOff } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { watchSpeech } from '../../media/meter';
import { useProfile } from '../../store/profile';
import { useSite } from '../../store/site';
import { callText } from '../text/en-call';

const SHOWN_MS = 5000;
/** Someone who has muted in order to talk to others in the room is not nagged. */
const AGAIN_AFTER_MS = 60_000;

/** Tells someone who speaks into a muted microphone. */
export function MutedHint() {
  const slots = useSite((site) => (site.muted ? site.devices.slots : null));
  const shortcuts = useProfile((profile) => profile.shortcuts);
  const [shown, setShown] = useState(false);
  const shownAt = useRef(-Infinity);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const onSpeech = () => {
      if (performance.now() - shownAt.current < AGAIN_AFTER_MS) return;
      shownAt.current = performance.now();
      setShown(true);
      timer = setTimeout(() => setShown(false), SHOWN_MS);
    };
    const stops = (slots ?? []).flatMap(({ role, track }) =>
      role === 'microphone' && track ? watchSpeech(track, onSpeech) : [],
    );
    return () => {
      stops.forEach((stop) => stop());
      clearTimeout(timer);
      setShown(false);
    };
  }, [slots]);
  return (
    <div className="muted-hint small" role="status">
      {shown && (
        <p>
          <MicOff />
          <strong>{callText.muted.title}</strong>
          {shortcuts && <span className="quiet">{callText.muted.hint}</span>}
        </p>
      )}
    </div>
  );
}
