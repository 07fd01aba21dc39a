import type { Feed, Precedence } from '../../call/media-peer';
import type { Sources } from '../sources';
import { layersFor } from './layers';

const PRIORITIES: Record<Precedence, RTCPriorityType> = {
  sound: 'high',
  presentation: 'high',
  speaker: 'medium',
  other: 'low',
};
/** Opus spends whatever limit it is given, and more than this is not heard in a meeting. */
const MAX_SOUND_BITRATE = 64_000;
/** No event says that a track has changed its size, as a shared window does. */
const MEASURE_EVERY_MS = 1000;

/** A change fails only on a sender that has stopped, which has nothing left to change. */
const ignore = (): void => undefined;

/** Keeps one sender on the track of its feed, and its encodings within their limits. */
export class Outlet {
  private feed: Feed | null = null;
  private maxBitrate?: number;
  private precedence: Precedence = 'other';
  private wanted = Infinity;
  private track: MediaStreamTrack | null = null;
  private release = (): void => undefined;
  private applied = '';
  private changes: Promise<unknown> = Promise.resolve();
  private timer?: ReturnType<typeof setInterval>;

  constructor(
    private readonly sender: RTCRtpSender,
    private readonly sources: Sources,
    /** How many encodings were offered. An answer may have left fewer. */
    private readonly count: number,
  ) {}

  set(feed: Feed | null, maxBitrate?: number, precedence: Precedence = 'other'): void {
    const changed = JSON.stringify(feed) !== JSON.stringify(this.feed);
    Object.assign(this, { feed, maxBitrate, precedence });
    if (changed) {
      // The new feed opens before the old one closes, so that what they share keeps running.
      const releaseOld = this.release;
      this.release = feed ? this.sources.open(feed, (track) => this.replace(track)) : () => undefined;
      releaseOld();
      if (!feed) this.replace(null);
      clearInterval(this.timer);
      if (feed && this.count > 1) this.timer = setInterval(() => this.limit(), MEASURE_EVERY_MS);
    }
    this.limit();
  }

  /** Layers that are larger than this needs are not encoded. */
  setWantedHeight(height: number): void {
    this.wanted = height;
    this.limit();
  }

  /** A description undoes a change of layers that was made while it was under way. */
  restoreLayers(): void {
    if (this.count === 1) return;
    this.applied = '';
    this.limit();
  }

  /** A receiver that has lost too much asks for a key frame only every 3 s. Only Chromium can offer one. */
  sendKeyFrame(): void {
    if (this.feed?.kind !== 'video') return;
    this.change((parameters) => {
      const encodingOptions = parameters.encodings.map(() => ({ keyFrame: true }));
      return this.sender.setParameters(parameters, { encodingOptions });
    });
  }

  close(): void {
    this.set(null);
  }

  private replace(track: MediaStreamTrack | null): void {
    this.track = track;
    void this.sender.replaceTrack(track).catch(ignore);
    this.limit();
  }

  private limit(): void {
    const { feed, maxBitrate, precedence, wanted, count } = this;
    const { width, height } = (count > 1 && this.track?.getSettings()) || {};
    const sending = { width, height, wanted, maxBitrate, precedence };
    const settings = JSON.stringify([feed !== null, precedence, layersFor(count, sending)]);
    if (settings === this.applied) return;
    this.applied = settings;
    this.change((parameters) => {
      const { encodings } = parameters;
      layersFor(encodings.length, sending).forEach(({ active, ...layer }, index) => {
        const limits =
          feed?.kind === 'video'
            ? layer
            : { maxBitrate: maxBitrate && Math.min(maxBitrate, MAX_SOUND_BITRATE) };
        // An active encoding sends padding to probe the link, even without a track.
        Object.assign(encodings[index] ?? {}, limits, { active: active && feed !== null });
      });
      if (encodings[0]) encodings[0].priority = PRIORITIES[feed?.kind === 'audio' ? 'sound' : precedence];
      // Left to itself, Chromium starts at a smaller picture and takes long to return to the camera's.
      if (feed?.kind === 'video') parameters.degradationPreference = 'maintain-resolution';
      return this.sender.setParameters(parameters);
    });
  }

  /** One at a time, since a sender takes only the parameters that it gave last. */
  private change(apply: (parameters: RTCRtpSendParameters) => Promise<void>): void {
    this.changes = this.changes.then(() => apply(this.sender.getParameters())).catch(ignore);
  }
}
