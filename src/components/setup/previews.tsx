import { useEffect, useRef, useState } from 'react';
import { openTrack } from '../../media/device-list';
import { watchLevel } from '../../media/meter';
import type { Shortfall } from '../../media/rig';
import { useSite } from '../../store/site';
import { useTrack } from '../common/use-track';
import { roomText } from '../text/en-room';

type Opened = MediaStreamTrack | Shortfall | null;

/** The site's own track where it has the device open, since some systems open a camera only once. */
function usePreview(kind: 'audio' | 'video', id: string | undefined): Opened {
  const shared = useSite(
    (site) =>
      site.devices.slots.find((slot) => id && slot.device?.id === id && slot.track?.kind === kind)?.track,
  );
  const [own, setOwn] = useState<{ id: string; opened: Opened }>();
  useEffect(() => {
    if (id === undefined || shared) return;
    let wanted = true;
    const opening = openTrack({ [kind]: id ? { deviceId: { exact: id } } : true });
    void opening.then((opened) => wanted && setOwn({ id, opened }));
    return () => {
      wanted = false;
      void opening.then((opened) => typeof opened === 'string' || opened.stop());
    };
  }, [kind, id, shared]);
  if (id === undefined) return 'missing';
  return shared ?? (own?.id === id ? own.opened : null);
}

function Picture({ track }: { track: MediaStreamTrack }) {
  const video = useRef<HTMLVideoElement>(null);
  useTrack(video, track);
  return <video ref={video} autoPlay muted playsInline />;
}

export function CameraPreview({ id }: { id: string | undefined }) {
  const opened = usePreview('video', id);
  return (
    <div className="setup-preview quiet small">
      {typeof opened === 'string'
        ? roomText.devices.shortfalls[opened]
        : opened && <Picture track={opened} />}
    </div>
  );
}

export function MicrophonePreview({ id, name }: { id: string | undefined; name: string }) {
  const opened = usePreview('audio', id);
  const [level, setLevel] = useState(0);
  useEffect(
    () => (opened && typeof opened !== 'string' ? watchLevel(opened, setLevel) : undefined),
    [opened],
  );
  if (typeof opened === 'string') return <p className="error">{roomText.devices.shortfalls[opened]}</p>;
  return <meter value={level} aria-label={roomText.devices.level(name)} />;
}
