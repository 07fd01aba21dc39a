import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { addPlayer } from '../../store/players';
import { useTrack } from '../common/use-track';
import type { Tile } from './tiles';

const STILL_WIDTH = 640;
const STILL_INTERVAL_MS = 250;

/** A browser blanks a video whose track has ended, so nothing is taken from one. */
function takeStill(
  video: HTMLVideoElement | null,
  canvas: HTMLCanvasElement | null,
  track: MediaStreamTrack,
) {
  if (!video || !canvas || video.readyState < video.HAVE_CURRENT_DATA) return;
  if (track.readyState === 'ended' || video.videoWidth <= 2) return;
  canvas.width = STILL_WIDTH;
  canvas.height = Math.round((STILL_WIDTH * video.videoHeight) / video.videoWidth);
  canvas.getContext('2d')?.drawImage(video, 0, 0, canvas.width, canvas.height);
}

interface VideoProps {
  tile: Tile;
  label: string;
  /** The track may end without warning, so its still has to be kept fresh. */
  fleeting: boolean;
  onPicture: (tile: Tile) => void;
}

function Video({
  tile,
  label,
  fleeting,
  onPicture,
  still,
}: VideoProps & { still: RefObject<HTMLCanvasElement | null> }) {
  const { track, capture, mid } = tile.stream;
  const video = useRef<HTMLVideoElement>(null);
  const [endedTrack, setEndedTrack] = useState<MediaStreamTrack | null>(null);
  useTrack(video, track);
  useEffect(() => (video.current ? addPlayer(video.current, mid) : undefined), [mid]);

  useEffect(() => {
    const onEnded = () => setEndedTrack(track);
    track.addEventListener('ended', onEnded);
    return () => track.removeEventListener('ended', onEnded);
  }, [track]);

  useEffect(() => {
    if (!fleeting) return;
    const timer = setInterval(() => takeStill(video.current, still.current, track), STILL_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [fleeting, still, track]);

  useLayoutEffect(() => {
    const [element, canvas] = [video.current, still.current];
    return () => takeStill(element, canvas, track);
  }, [still, track]);

  return (
    <video
      ref={video}
      aria-label={label}
      data-capture={capture?.id}
      data-label={capture?.label}
      data-presentation={tile.presentation ? '' : undefined}
      hidden={endedTrack === track}
      autoPlay
      muted
      playsInline
      onLoadedData={(event) => {
        if (track.readyState === 'ended') return;
        takeStill(event.currentTarget, still.current, track);
        onPicture(tile);
      }}
      onResize={(event) => takeStill(event.currentTarget, still.current, track)}
    />
  );
}

/** A remote video over a still of itself, which shows once the video is gone. */
export function Picture({ leaving, ...props }: VideoProps & { leaving: boolean }) {
  const { stream } = props.tile;
  const still = useRef<HTMLCanvasElement>(null);
  // The track of a capture that is leaving may already carry another one.
  const live = !leaving || !stream.capture;
  return (
    <>
      <canvas ref={still} aria-hidden />
      {live && <Video {...props} still={still} />}
    </>
  );
}
