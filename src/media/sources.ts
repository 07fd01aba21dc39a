import type { Feed } from '../call/media-peer';

/** Where a call's senders get their tracks. */
export interface Sources {
  /**
   * Calls `onTrack` at once, and again whenever the track behind the feed changes, until the returned
   * function is called.
   */
  open(feed: Feed, onTrack: (track: MediaStreamTrack | null) => void): () => void;
}
