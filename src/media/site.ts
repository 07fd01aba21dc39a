import { EventEmitter } from 'eventemitter3';
import type { Feed } from '../call/media-peer';
import type { Wishes } from '../call/state';
import { describeRoom, PRESENTATION_CAPTURES } from '../clue/room';
import { openBlackTrack } from './black-track';
import { openDrawnRig } from './demo/lazy-rig';
import { DeviceRig } from './devices';
import { OPENING, type Rig, type RigPlan, type RigState } from './rig';
import type { SharedScreen } from './screen';
import type { Sources } from './sources';

export interface SitePlan extends RigPlan {
  drawn: boolean;
  muted: boolean;
}

/** What one site can send: keeps a rig to a plan, describes it in CLUE and hands out its tracks. */
export class Site extends EventEmitter<{ change: [state: RigState] }> implements Sources {
  state = OPENING;
  #plan: SitePlan | null = null;
  #rig: Rig | null = null;
  #screen: SharedScreen | null = null;
  #screenIsBasic = false;

  update(plan: SitePlan): void {
    const switched = plan.drawn !== this.#plan?.drawn;
    this.#plan = plan;
    if (switched) {
      this.#rig?.close();
      this.state = OPENING;
      const publish = (state: RigState) => this.#publish(state);
      this.#rig = plan.drawn ? openDrawnRig(publish) : new DeviceRig(publish);
    }
    this.#rig?.update(plan);
    this.#publish(this.state);
  }

  /** Offers a shared screen, or no longer. `asBasic` puts it in the camera's place, for a peer without CLUE. */
  present(screen: SharedScreen | null, asBasic = false): void {
    if (screen === this.#screen && asBasic === this.#screenIsBasic) return;
    this.#screen = screen;
    this.#screenIsBasic = asBasic;
    this.#publish(this.state);
  }

  retry(): void {
    if (this.#rig instanceof DeviceRig) this.#rig.retry();
  }

  close(): void {
    this.#rig?.close();
    this.removeAllListeners();
  }

  get wishes(): Pick<Wishes, 'offered' | 'basic'> {
    const cameras = this.state.cameras.length;
    const microphone = this.state.microphone !== null;
    const presentation = this.#screen ? { sound: this.#screen.audio !== null } : undefined;
    return {
      offered: describeRoom({ name: this.#plan?.name ?? '', cameras, microphone, presentation }),
      basic: { video: cameras > 0 || (this.#screenIsBasic && this.#screen !== null), audio: microphone },
    };
  }

  open(feed: Feed, onTrack: (track: MediaStreamTrack | null) => void): () => void {
    let current: MediaStreamTrack | null | undefined;
    let black: ReturnType<typeof openBlackTrack> | null = null;
    const refresh = () => {
      const track = this.#trackFor(feed);
      if (track === current) return;
      current = track;
      black?.close();
      // A plain peer keeps showing the last frame that it got, so that must not be a face.
      black = !track && feed.type === 'basic' && feed.kind === 'video' ? openBlackTrack() : null;
      onTrack(track ?? black?.track ?? null);
    };
    this.on('change', refresh);
    refresh();
    return () => {
      this.off('change', refresh);
      black?.close();
    };
  }

  #trackFor(feed: Feed): MediaStreamTrack | null {
    const { cameras, microphone } = this.state;
    if (feed.type === 'capture' && feed.captureId === PRESENTATION_CAPTURES[feed.kind])
      return this.#screen?.[feed.kind] ?? null;
    if (feed.kind === 'audio') return microphone;
    if (feed.type === 'basic' && this.#screenIsBasic && this.#screen) return this.#screen.video;
    const index =
      feed.type === 'basic' ? Math.floor((cameras.length - 1) / 2) : /^VC(\d+)$/.exec(feed.captureId)?.[1];
    return cameras[Number(index)] ?? null;
  }

  #publish(state: RigState): void {
    this.state = state;
    if (state.microphone) state.microphone.enabled = !this.#plan?.muted;
    this.emit('change', state);
  }
}
