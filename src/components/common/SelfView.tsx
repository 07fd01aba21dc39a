import { useEffect, useRef, useState } from 'react';
import { useSite } from '../../store/site';
import { text } from '../text';
import './self-view.css';
import { useTrack } from './use-track';

/** Enough to frame a room by. Drawing three cameras at their full rate costs a fifth of a call's CPU. */
const ROOM_FRAME_RATE = 5;

function useSlowed(track: MediaStreamTrack, slow: boolean): MediaStreamTrack {
  const [copy, setCopy] = useState<MediaStreamTrack>();
  useEffect(() => {
    if (!slow) return;
    const slowed = track.clone();
    void slowed
      .applyConstraints({ ...track.getConstraints(), frameRate: { max: ROOM_FRAME_RATE } })
      .catch(() => undefined);
    setCopy(slowed);
    return () => slowed.stop();
  }, [track, slow]);
  return (slow && copy) || track;
}

function Camera({ camera, slow }: { camera: MediaStreamTrack; slow: boolean }) {
  const video = useRef<HTMLVideoElement>(null);
  const track = useSlowed(camera, slow);
  useTrack(video, track);
  return <video ref={video} data-self="" autoPlay muted playsInline />;
}

/** `inset` is the small one in the corner of a call. */
export function SelfView({ inset = false }: { inset?: boolean }) {
  const cameras = useSite((site) => site.devices.cameras);
  const drawn = useSite((site) => site.drawn);
  if (cameras.length === 0) return null;
  // One camera is a mirror. Several stay as the far side sees them, so that their order can be checked.
  const mirrored = cameras.length === 1 && !drawn;
  return (
    <div className={mirrored ? 'self-view mirrored' : 'self-view'} role="img" aria-label={text.devices.self}>
      {cameras.map((track) => (
        <Camera key={track.id} camera={track} slow={inset && cameras.length > 1} />
      ))}
    </div>
  );
}
