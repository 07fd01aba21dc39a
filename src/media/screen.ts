export interface SharedScreen {
  video: MediaStreamTrack;
  audio: MediaStreamTrack | null;
  /** Whether it is the document camera. */
  document?: boolean;
  close(): void;
}

/** Phones, and pages that are not secure, cannot. */
export const canShareScreen = (): boolean => typeof navigator.mediaDevices?.getDisplayMedia === 'function';

/**
 * Asks the person for a screen, window or tab. `onEnded` is called when the browser's own stop is pressed.
 * Browsers report a closed chooser and a blocked one alike, except that Chromium names the system.
 */
export async function captureScreen(
  height: number,
  onEnded: () => void,
): Promise<SharedScreen | 'cancelled' | 'failed'> {
  const options = {
    video: { height: { max: height }, frameRate: { max: 15 } },
    // It is not a voice; and the system's sound must not send the meeting back to itself.
    audio: { autoGainControl: false, noiseSuppression: false, restrictOwnAudio: true },
    selfBrowserSurface: 'exclude',
    surfaceSwitching: 'include',
  };
  try {
    const stream = await navigator.mediaDevices.getDisplayMedia(options);
    const close = () => stream.getTracks().forEach((track) => track.stop());
    const [video] = stream.getVideoTracks();
    if (!video) {
      close();
      return 'failed';
    }
    video.contentHint = 'detail';
    video.addEventListener('ended', onEnded);
    return { video, audio: stream.getAudioTracks()[0] ?? null, close };
  } catch (error) {
    const refused =
      error instanceof Error && error.name === 'NotAllowedError' && !/system/i.test(error.message);
    return refused ? 'cancelled' : 'failed';
  }
}
