import { EventEmitter } from 'eventemitter3';
import type { Feed } from '../call/media-peer';
import type { Wishes } from '../call/state';
import { describeRoom, PRESENTATION_CAPTURES, surveyOf, type Room } from '../clue/room';
import { cameraId, microphoneId, MIX, WHOLE_ROOM } from '../clue/room-captures';
import type { Survey } from '../clue/survey';
import { openBlackTrack } from './black-track';
import { openDrawnRig } from './demo/lazy-rig';
import { DeviceRig } from './devices';
import { Mixer } from './mixer';
import {
  OPENING,
  placesFor,
  statusOf,
  tracksOf,
  type Rig,
  type RigPlan,
  type RigState,
  type Slot,
} from './rig';
import type { SharedScreen } from './screen';
import type { Sources } from './sources';
import type { Studio, Take } from './studio/studio';

export interface Equipment extends Pick<RigPlan, 'places' | 'cameraMicrophones' | 'exact'> {
  /** Where a measured room has its devices and people. */
  survey?: Survey;
}

export interface SitePlan extends RigPlan, Equipment {
  drawn: boolean;
  muted: boolean;
}

export const unmeasured = (cameras: number): Equipment => ({
  places: [...placesFor('camera', cameras), ...placesFor('microphone', 1)],
  cameraMicrophones: true,
  exact: false,
});

const captureIdOf = ({ role, index }: Pick<Slot, 'role' | 'index'>) =>
  ({ camera: cameraId(index), microphone: microphoneId(index), overview: WHOLE_ROOM, document: '' })[role];

/** What one site can send: keeps a rig to a plan, describes it in CLUE and hands out its tracks. */
export class Site extends EventEmitter<{ change: [state: RigState]; cut: [] }> implements Sources {
  state = OPENING;
  #plan: SitePlan | null = null;
  #rig: Rig | null = null;
  /** Null until the rig has reported. */
  #slots: readonly Slot[] | null = null;
  #mixer: Mixer | null = null;
  #studio: Studio | 'loading' | null = null;
  #screen: SharedScreen | null = null;
  #screenIsBasic = false;

  update(plan: SitePlan): void {
    const switched = plan.drawn !== this.#plan?.drawn;
    this.#plan = plan;
    if (switched) {
      this.#rig?.close();
      this.#slots = null;
      const onSlots = (slots: Slot[]) => {
        this.#slots = slots;
        this.#publish();
      };
      this.#rig = plan.drawn ? openDrawnRig(onSlots) : new DeviceRig(onSlots);
    }
    this.#rig?.update(plan);
    this.#publish();
  }

  /** Offers a shared screen, or no longer. `asBasic` puts it in the camera's place, for a peer without CLUE. */
  present(screen: SharedScreen | null, asBasic = false): void {
    if (screen === this.#screen && asBasic === this.#screenIsBasic) return;
    this.#screen = screen;
    this.#screenIsBasic = asBasic;
    this.#publish();
  }

  retry(): void {
    this.#rig?.retry?.();
  }

  close(): void {
    this.#rig?.close();
    this.#mixer?.close();
    this.removeAllListeners();
  }

  get wishes(): Pick<Wishes, 'offered' | 'basic'> {
    const video = this.#stillPicture() !== null || (this.#screenIsBasic && this.#screen !== null);
    return { offered: describeRoom(this.#room), basic: { video, audio: this.state.microphone !== null } };
  }

  open(feed: Feed, onTrack: (track: MediaStreamTrack | null) => void): () => void {
    let current: MediaStreamTrack | null | undefined;
    let black: ReturnType<typeof openBlackTrack> | null = null;
    let take: Take | undefined;
    const direct = () => {
      if (!this.#studio || this.#studio === 'loading') return undefined;
      const room = this.#room;
      const stage = { slots: this.state.slots, survey: surveyOf(room), info: describeRoom(room) };
      return (take ??= this.#studio.take(feed)).track({ ...stage, height: this.#plan?.height ?? 0 });
    };
    const refresh = () => {
      const track = this.#trackFor(feed, direct);
      if (track === current) return;
      current = track;
      black?.close();
      // A plain peer keeps showing the last frame that it got, so that must not be a face.
      black = !track && feed.type === 'basic' && feed.kind === 'video' ? openBlackTrack() : null;
      onTrack(track ?? black?.track ?? null);
    };
    this.on('change', refresh).on('cut', refresh);
    refresh();
    return () => {
      this.off('change', refresh).off('cut', refresh);
      take?.close();
      black?.close();
    };
  }

  get #room(): Room {
    const { slots, microphone } = this.state;
    const { name = '', survey, places = [] } = this.#plan ?? {};
    const works = (id: string) => slots.some((slot) => slot.track && captureIdOf(slot) === id);
    const screen = this.#screen;
    return {
      name,
      survey,
      cameras: places.filter(({ role }) => role === 'camera').length,
      microphone: microphone !== null,
      microphones: tracksOf(slots, 'microphone').length,
      absent: [...places, ...slots].map(captureIdOf).filter((id) => !works(id)),
      presentation: screen ? { sound: screen.audio !== null, document: screen.document } : undefined,
    };
  }

  /** `direct` gives what the studio makes of the feed, once the studio is there. */
  #trackFor(feed: Feed, direct: () => MediaStreamTrack | null | undefined): MediaStreamTrack | null {
    if (feed.type === 'basic') {
      if (feed.kind === 'audio') return this.state.microphone;
      return this.#screenIsBasic && this.#screen ? this.#screen.video : (direct() ?? this.#stillPicture());
    }
    if (feed.captureId === PRESENTATION_CAPTURES[feed.kind]) return this.#screen?.[feed.kind] ?? null;
    if (feed.captureId === MIX) return this.state.microphone;
    const slot = this.state.slots.find((each) => captureIdOf(each) === feed.captureId);
    // The cameras joined stand in for an overview camera that does not work.
    return (slot && slot.role !== 'overview') || feed.kind === 'audio'
      ? (slot?.track ?? null)
      : (direct() ?? slot?.track ?? null);
  }

  #stillPicture(): MediaStreamTrack | null {
    const { cameras, slots } = this.state;
    return cameras[Math.floor((cameras.length - 1) / 2)] ?? tracksOf(slots, 'overview')[0] ?? null;
  }

  #publish(): void {
    const slots = this.#slots ?? [];
    const heard = slots.filter(({ role }) => role === 'microphone');
    const microphones = heard.flatMap(({ track }) => track ?? []);
    if (heard.length > 1) this.#mixer ??= new Mixer();
    const mixed = heard.length > 1 && microphones.length > 0;
    this.#mixer?.mix(mixed ? microphones : []);
    const microphone = (mixed ? this.#mixer?.track : microphones[0]) ?? null;
    for (const track of [...microphones, microphone]) if (track) track.enabled = !this.#plan?.muted;

    const cameras = tracksOf(slots, 'camera').filter((track) => track !== null);
    if (cameras.length > 1) this.#loadStudio();
    const cameraStatus = statusOf(slots.filter(({ role }) => role !== 'microphone'));
    this.state = this.#slots
      ? { slots, cameras, cameraStatus, microphone, microphoneStatus: statusOf(heard) }
      : OPENING;
    this.emit('change', this.state);
  }

  /** A site with one camera never fetches it. After a failure, the next change tries again. */
  #loadStudio(): void {
    if (this.#studio) return;
    this.#studio = 'loading';
    import('./studio/studio').then(
      ({ Studio }) => {
        this.#studio = new Studio(() => this.emit('cut'));
        this.emit('cut');
      },
      () => (this.#studio = null),
    );
  }
}
