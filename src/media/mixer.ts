import { audioContext, holdAudio, sourceOf } from './audio-context';

/** Sums microphones into one track, which stays the same as they come and go. */
export class Mixer {
  readonly #release = holdAudio();
  readonly #output = new MediaStreamAudioDestinationNode(audioContext(), { channelCount: 1 });
  readonly #inputs = new Map<MediaStreamTrack, AudioNode>();
  readonly track = this.#output.stream.getAudioTracks()[0] ?? null;

  mix(tracks: readonly MediaStreamTrack[]): void {
    for (const [track, node] of this.#inputs) {
      if (tracks.includes(track)) continue;
      node.disconnect(this.#output);
      this.#inputs.delete(track);
    }
    for (const track of tracks) {
      if (this.#inputs.has(track)) continue;
      const node = sourceOf(track);
      node.connect(this.#output);
      this.#inputs.set(track, node);
    }
  }

  close(): void {
    this.mix([]);
    this.track?.stop();
    this.#release();
  }
}
