/** The same cameras and stopwatch for the product's page and the baseline's. */

export interface Instruments {
  /** When each remote video showed its first frame, in milliseconds since the epoch. */
  firstFrames: { at: number; capture: string | undefined }[];
  pressedAt: number;
  /** The camera-to-screen delay of each frame that the remote videos show for a while. */
  delays(ms: number): Promise<number[]>;
}

declare global {
  interface Window {
    instruments: Instruments;
  }
}

/** An init script: it is sent to the page as text, so it can refer to nothing outside itself. */
export function installInstruments(height: number): void {
  if (!navigator.mediaDevices) return;
  const [width, BITS] = [(height * 16) / 9, 16];
  const now = (): number => performance.timeOrigin + performance.now();
  const isRemote = (video: HTMLVideoElement): boolean =>
    video.closest('[data-screen]') !== null && !('self' in video.dataset);

  // Each camera draws the time along its top, as a row of black and white bits.
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async ({ audio, video } = {}) => {
    const stream = audio ? await open({ audio }) : new MediaStream();
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    const brush = video && canvas.getContext('2d', { alpha: false });
    if (!brush) return stream;
    const [track] = canvas.captureStream().getTracks();
    const timer = setInterval(() => {
      if (track?.readyState !== 'live') return clearInterval(timer);
      const time = Math.round(now());
      brush.fillStyle = 'slategray';
      brush.fillRect(0, 0, width, height);
      brush.fillStyle = 'orange';
      brush.fillRect((time / 10) % width, height / 2, height / 4, height / 4);
      for (let bit = 0; bit < BITS; bit++) {
        brush.fillStyle = (time % 2 ** BITS) & (1 << bit) ? 'white' : 'black';
        brush.fillRect((bit * width) / BITS, 0, width / BITS, height / 8);
      }
    }, 50);
    if (track) stream.addTrack(track);
    return stream;
  };

  const instruments: Instruments = {
    firstFrames: [],
    pressedAt: 0,
    async delays(ms) {
      const delays: number[] = [];
      const reader = new OffscreenCanvas(BITS, 1).getContext('2d', { willReadFrequently: true });
      const until = now() + ms;
      for (const video of [...document.querySelectorAll('video')].filter(isRemote)) {
        const read = (): void => {
          if (!reader || now() > until) return;
          const shown = now();
          reader.imageSmoothingEnabled = false;
          reader.drawImage(video, 0, 0, video.videoWidth, video.videoHeight / 10, 0, 0, BITS, 1);
          const { data } = reader.getImageData(0, 0, BITS, 1);
          let drawn = 0;
          for (let bit = 0; bit < BITS; bit++) if ((data[bit * 4] ?? 0) > 127) drawn |= 1 << bit;
          delays.push((shown - drawn) % 2 ** BITS);
          video.requestVideoFrameCallback(read);
        };
        video.requestVideoFrameCallback(read);
      }
      await new Promise((resolve) => setTimeout(resolve, ms));
      return delays;
    },
  };
  window.instruments = instruments;

  const setSource = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, 'srcObject');
  Object.defineProperty(HTMLMediaElement.prototype, 'srcObject', {
    ...setSource,
    set(this: HTMLMediaElement, source: MediaProvider | null) {
      setSource?.set?.call(this, source);
      if (!source || !(this instanceof HTMLVideoElement)) return;
      const loaded = (): unknown =>
        isRemote(this) && instruments.firstFrames.push({ at: now(), capture: this.dataset.capture });
      this.addEventListener('loadeddata', loaded, { once: true });
    },
  });

  addEventListener('click', () => (instruments.pressedAt = now()), { capture: true });
  // A call is answered the moment that it can be.
  new MutationObserver(() => {
    if (document.body?.dataset.call !== 'ringing') return;
    [...document.querySelectorAll('button')]
      .find((button) => button.textContent?.trim() === 'Answer' && !button.disabled)
      ?.click();
  }).observe(document, { childList: true, subtree: true, attributeFilter: ['data-call'] });
}
