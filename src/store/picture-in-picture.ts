/** Floats the main picture above other windows. It has a player of its own, which outlasts any change of view. */
import { create } from 'zustand';
import { mainPlayer } from './players';

const FOLLOW_MS = 500;

export const useFloating = create<{ floating: boolean }>(() => ({ floating: false }));

export const canFloat = (): boolean => document.pictureInPictureEnabled === true;

let close: (() => void) | undefined;

export const stopFloating = (): void => close?.();

export async function toggleFloating(): Promise<void> {
  if (close) return close();
  const source = mainPlayer()?.srcObject;
  if (!source || !canFloat()) return;
  const video: HTMLVideoElement = Object.assign(document.createElement('video'), {
    muted: true,
    autoplay: true,
    hidden: true,
    srcObject: source,
  });
  const timer = setInterval(() => {
    const next = mainPlayer()?.srcObject;
    if (next && next !== video.srcObject) video.srcObject = next;
  }, FOLLOW_MS);
  const stop = () => {
    if (close !== stop) return;
    close = undefined;
    clearInterval(timer);
    if (document.pictureInPictureElement === video) void document.exitPictureInPicture();
    video.srcObject = null;
    video.remove();
    useFloating.setState({ floating: false });
  };
  close = stop;
  useFloating.setState({ floating: true });
  video.addEventListener('leavepictureinpicture', stop);
  document.body.append(video);
  await video
    .play()
    .then(() => video.requestPictureInPicture())
    .catch(stop);
}
