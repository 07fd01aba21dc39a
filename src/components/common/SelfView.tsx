import { useRef } from 'react';
import { useSite } from '../../store/site';
import { text } from '../text';
import './self-view.css';
import { useTrack } from './use-track';

function Camera({ track }: { track: MediaStreamTrack }) {
  const video = useRef<HTMLVideoElement>(null);
  useTrack(video, track);
  return <video ref={video} data-self="" autoPlay muted playsInline />;
}

export function SelfView() {
  const cameras = useSite((site) => site.devices.cameras);
  const drawn = useSite((site) => site.drawn);
  if (cameras.length === 0) return null;
  // One camera is a mirror. Several stay as the far side sees them, so that their order can be checked.
  const mirrored = cameras.length === 1 && !drawn;
  return (
    <div className={mirrored ? 'self-view mirrored' : 'self-view'} role="img" aria-label={text.devices.self}>
      {cameras.map((track) => (
        <Camera key={track.id} track={track} />
      ))}
    </div>
  );
}
