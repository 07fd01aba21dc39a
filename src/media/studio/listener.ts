import { cameraAt, type Survey } from '../../clue/survey';
import { openMeter } from '../meter';
import { startTicker } from '../ticker';
import { hear, silence } from './voice';

const TICK_MS = 50;

/** Follows the voice from camera to camera, on a worker's clock so that it goes on in a hidden tab. */
export class Listener {
  #voices = silence(0);
  #meters: { track: MediaStreamTrack; camera: number; meter: ReturnType<typeof openMeter> }[] = [];
  #stopTicker?: () => void;

  constructor(private readonly onChange: () => void) {}

  get ranking(): readonly number[] {
    return this.#voices.ranking;
  }

  /** `microphones` has a track or null for each of the survey's. */
  listen(survey: Survey, microphones: readonly (MediaStreamTrack | null)[]): void {
    if (survey.cameras.length !== this.ranking.length) this.#voices = silence(survey.cameras.length);
    // One microphone cannot tell where a voice is.
    const wanted = (microphones.length > 1 ? survey.microphones : []).flatMap(
      ({ position, aim = position }, index) => {
        const track = microphones[index];
        return track ? { track, camera: cameraAt(survey.cameras, aim.x) } : [];
      },
    );
    const same = wanted.every(
      ({ track, camera }, i) => track === this.#meters[i]?.track && camera === this.#meters[i].camera,
    );
    if (same && wanted.length === this.#meters.length) return;
    this.stop();
    this.#meters = wanted.map((each) => ({ ...each, meter: openMeter(each.track) }));
    if (wanted.length > 0) this.#stopTicker = startTicker(TICK_MS, () => this.#tick());
  }

  stop(): void {
    this.#stopTicker?.();
    this.#meters.splice(0).forEach(({ meter }) => meter.close());
  }

  #tick(): void {
    const before = this.ranking;
    const levels = before.map((_, index) =>
      Math.max(...this.#meters.filter(({ camera }) => camera === index).map(({ meter }) => meter.read())),
    );
    this.#voices = hear(this.#voices, levels, TICK_MS);
    if (this.ranking !== before) this.onChange();
  }
}
