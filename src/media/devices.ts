import { encodable } from './encodable';
import { OPENING, widthFor, type Rig, type RigPlan, type RigState, type Shortfall } from './rig';

type Opened = MediaStreamTrack | Shortfall;

function shortfallOf(error: unknown): Shortfall {
  const name = error instanceof Error ? error.name : '';
  if (name === 'NotAllowedError' || name === 'SecurityError') return 'denied';
  return name === 'NotFoundError' || name === 'OverconstrainedError' ? 'missing' : 'busy';
}

async function openTrack(constraints: MediaStreamConstraints): Promise<Opened> {
  try {
    return (await navigator.mediaDevices.getUserMedia(constraints)).getTracks()[0] ?? 'missing';
  } catch (error) {
    return shortfallOf(error);
  }
}

async function listDevices(): Promise<Record<'cameras' | 'microphones', string[]>> {
  const devices = await navigator.mediaDevices.enumerateDevices().catch(() => []);
  const ids = (kind: MediaDeviceKind) => devices.filter((d) => d.kind === kind).map((d) => d.deviceId);
  return { cameras: ids('videoinput'), microphones: ids('audioinput') };
}

/** The real cameras, in device order, and the default microphone. */
export class DeviceRig implements Rig {
  #state = OPENING;
  #plan = { cameras: -1, height: 0 };
  readonly #cameras = new Map<string, MediaStreamTrack>();
  readonly #lifetime = new AbortController();
  #queue = Promise.resolve();

  constructor(private readonly onChange: (state: RigState) => void) {
    const { signal } = this.#lifetime;
    navigator.mediaDevices?.addEventListener('devicechange', () => this.retry(), { signal });
  }

  update({ cameras, height }: RigPlan): void {
    if (cameras === this.#plan.cameras && height === this.#plan.height) return;
    const keep = height === this.#plan.height ? cameras : 0;
    this.#plan = { cameras, height };
    // Released here and not in the queue, which an open permission prompt may hold up.
    this.#state.cameras.slice(keep).forEach((track) => track.stop());
    this.#set({ cameras: this.#state.cameras.slice(0, keep), cameraStatus: cameras ? 'opening' : 'ready' });
    this.retry();
  }

  /** Opens whatever the plan still lacks. */
  retry(): void {
    this.#queue = this.#queue.then(() => this.#open());
  }

  close(): void {
    this.#lifetime.abort();
    this.#cameras.forEach((track) => track.stop());
    this.#state.microphone?.stop();
  }

  get #closed(): boolean {
    return this.#lifetime.signal.aborted;
  }

  get #picture(): MediaTrackConstraints {
    const { height } = this.#plan;
    return { height: { ideal: height }, width: { ideal: widthFor(height) }, frameRate: { ideal: 30 } };
  }

  async #open(): Promise<void> {
    if (this.#closed) return;
    if (!navigator.mediaDevices) return this.#set({ cameraStatus: 'insecure', microphoneStatus: 'insecure' });
    const { cameras, microphones, denied, probe } = await this.#askPermission();
    const refused = (ids: string[]) => denied && ids.includes('');
    await Promise.all([
      refused(microphones) ? this.#set({ microphoneStatus: 'denied' }) : this.#openMicrophone(),
      refused(cameras) ? this.#set({ cameraStatus: 'denied' }) : this.#openCameras(cameras),
    ]);
    probe?.getTracks().forEach((track) => track.stop());
  }

  /** Device ids are blank until there is permission. One request for both kinds makes one prompt. */
  async #askPermission() {
    const known = await listDevices();
    const audio = !this.#state.microphone && known.microphones.includes('');
    const video = this.#plan.cameras > 0 && known.cameras.includes('') && this.#picture;
    if (!audio && !video) return { ...known, denied: false, probe: null };
    try {
      const probe = await navigator.mediaDevices.getUserMedia({ audio, video });
      return { ...(await listDevices()), denied: false, probe };
    } catch (error) {
      return { ...(await listDevices()), denied: shortfallOf(error) === 'denied', probe: null };
    }
  }

  async #openMicrophone(): Promise<void> {
    if (this.#closed || this.#state.microphone?.readyState === 'live') return;
    const opened = await openTrack({ audio: { echoCancellation: true, noiseSuppression: true } });
    if (typeof opened === 'string') return this.#set({ microphone: null, microphoneStatus: opened });
    if (this.#closed) return opened.stop();
    opened.onended = () => this.retry();
    this.#set({ microphone: opened, microphoneStatus: 'ready' });
  }

  async #openCameras(ids: string[]): Promise<void> {
    const plan = this.#plan;
    const stale = () => this.#closed || plan !== this.#plan;
    const cameras: MediaStreamTrack[] = [];
    let shortfall: Shortfall = 'missing';
    for (const id of ids) {
      if (stale() || cameras.length === plan.cameras) break;
      const opened = await this.#openCamera(id);
      if (typeof opened === 'string') shortfall = opened;
      else cameras.push(opened);
    }
    const kept = this.#closed ? [] : stale() ? this.#state.cameras : cameras;
    for (const [id, track] of this.#cameras) {
      if (kept.includes(track)) continue;
      track.stop();
      this.#cameras.delete(id);
    }
    if (!stale()) this.#set({ cameras, cameraStatus: cameras.length === plan.cameras ? 'ready' : shortfall });
  }

  async #openCamera(id: string): Promise<Opened> {
    const open = this.#cameras.get(id);
    if (open?.readyState === 'live') return open;
    const opened = await openTrack({ video: { ...this.#picture, ...(id && { deviceId: { exact: id } }) } });
    if (typeof opened === 'string') return opened;
    const track = await encodable(opened);
    track.onended = () => this.retry();
    this.#cameras.set(id, track);
    return track;
  }

  #set(change: Partial<RigState>): void {
    if (this.#closed) return;
    this.#state = { ...this.#state, ...change };
    this.onChange(this.#state);
  }
}
