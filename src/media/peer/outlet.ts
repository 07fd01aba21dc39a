import type { Feed } from '../../call/media-peer';
import type { Sources } from '../sources';

/** Keeps one sender on the track of its feed. */
export class Outlet {
  private feed = 'null';
  private release = (): void => undefined;
  private limits = '';
  private changes: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sender: RTCRtpSender,
    private readonly sources: Sources,
  ) {}

  set(feed: Feed | null, maxBitrate?: number): void {
    if (JSON.stringify(feed) !== this.feed) {
      this.feed = JSON.stringify(feed);
      // The new feed opens before the old one closes, so that what they share keeps running.
      const releaseOld = this.release;
      this.release = feed ? this.sources.open(feed, (track) => this.replace(track)) : () => undefined;
      releaseOld();
      if (!feed) this.replace(null);
    }
    const limits = JSON.stringify([feed !== null, maxBitrate]);
    if (limits === this.limits) return;
    this.limits = limits;
    this.change(() => {
      const parameters = this.sender.getParameters();
      // An active encoding sends padding to probe the link, even without a track.
      for (const encoding of parameters.encodings)
        Object.assign(encoding, { active: feed !== null, maxBitrate });
      // Left to itself, Chromium starts at a smaller picture and takes long to return to the camera's.
      if (feed?.kind === 'video') parameters.degradationPreference = 'maintain-resolution';
      return this.sender.setParameters(parameters);
    });
  }

  close(): void {
    this.set(null);
  }

  private replace(track: MediaStreamTrack | null): void {
    this.change(() => this.sender.replaceTrack(track));
  }

  private change(step: () => Promise<void>): void {
    // A step fails only on a sender that has stopped, which has nothing left to change.
    this.changes = this.changes.then(step).catch(() => undefined);
  }
}
