import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { addPlayer } from '../../store/players';
import { useTrack } from '../common/use-track';
import type { Tile } from './tiles';

const STILL_WIDTH = 640;
/** A still costs a readback, so the first waits until the picture has settled. */
const STILL_INTERVAL_MS = 500;

/** A browser blanks a video whose track has ended, so nothing is taken from one. Says whether one was taken. */
function takeStill(
  video: HTMLVideoElement | null,
  canvas: HTMLCanvasElement | null,
  track: MediaStreamTrack,
): boolean {
  if (!video || !canvas || video.readyState < video.HAVE_CURRENT_DATA) return false;
  if (track.readyState === 'ended' || video.videoWidth <= 2) return false;
  canvas.width = Math.min(STILL_WIDTH, video.videoWidth);
  canvas.height = Math.round((canvas.width * video.videoHeight) / video.videoWidth);
  canvas.getContext('2d')?.drawImage(video, 0, 0, canvas.width, canvas.height);
  return true;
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
  const hasStill = useRef(false);
  const [endedTrack, setEndedTrack] = useState<MediaStreamTrack | null>(null);
  useTrack(video, track);
  useEffect(() => (video.current ? addPlayer(video.current, mid) : undefined), [mid]);

  useEffect(() => {
    const onEnded = () => setEndedTrack(track);
    track.addEventListener('ended', onEnded);
    return () => track.removeEventListener('ended', onEnded);
  }, [track]);

  useEffect(() => {
    const timer = setInterval(() => {
      hasStill.current = takeStill(video.current, still.current, track);
      if (hasStill.current && !fleeting) clearInterval(timer);
    }, STILL_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [fleeting, still, track]);

  useLayoutEffect(() => {
    const [element, canvas] = [video.current, still.current];
    return () => void takeStill(element, canvas, track);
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
      onLoadedData={() => track.readyState === 'ended' || onPicture(tile)}
      // A still of another shape would show beside the picture.
      onResize={({ currentTarget }) => hasStill.current && takeStill(currentTarget, still.current, track)}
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
