import { findDevices, remember, type Device, type DeviceRef } from '../room/devices';
import { listDevices, openTrack, shortfallOf, type DeviceList } from './device-list';
import { encodable } from './encodable';
import { samePlace, widthFor, type Place, type Rig, type RigPlan, type Shortfall, type Slot } from './rig';

type Kind = 'audio' | 'video';

/** Nothing announces that another program has let go of a device. */
const BUSY_RETRY_MS = 5000;
const DEFAULT_DEVICE: Device = { deviceId: '', groupId: '', label: '' };

const kindOf = ({ role }: Place): Kind => (role === 'microphone' ? 'audio' : 'video');
const wantedBy = ({ places, cameraOff }: RigPlan, kind: Kind) =>
  places.filter((place) => kindOf(place) === kind && !(cameraOff && kind === 'video'));
const pictureOf = ({ height }: RigPlan): MediaTrackConstraints => ({
  height: { ideal: height },
  width: { ideal: widthFor(height) },
  frameRate: { ideal: 30 },
});

/** The real cameras and microphones, each kept in its own place as others come and go. */
export class DeviceRig implements Rig {
  #plan: RigPlan | null = null;
  #slots: Record<Kind, Slot[]> = { video: [], audio: [] };
  /** By device id. */
  readonly #open: Record<Kind, Map<string, MediaStreamTrack>> = { video: new Map(), audio: new Map() };
  /** The device that each place without a named one got first, so that none moves up when another goes. */
  readonly #kept = new Map<string, DeviceRef>();
  #cameraMicrophones: Place[] | null = null;
  readonly #lifetime = new AbortController();
  #queue = Promise.resolve();
  #busyTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly onChange: (slots: Slot[]) => void) {
    const { signal } = this.#lifetime;
    navigator.mediaDevices?.addEventListener('devicechange', () => this.retry(), { signal });
  }

  update(plan: RigPlan): void {
    const before = this.#plan;
    const same = (key: keyof RigPlan) => JSON.stringify(plan[key]) === JSON.stringify(before?.[key]);
    if (same('places') && same('exact') && same('cameraOff') && same('height')) return;
    this.#plan = plan;
    if (!same('places')) {
      this.#kept.clear();
      this.#cameraMicrophones = null;
    }
    // Released here and not in the queue, which an open permission prompt may hold up.
    if (!same('height')) this.#set('video', [], false);
    for (const kind of ['audio', 'video'] as const) {
      if (kind === 'audio' && same('places')) continue;
      const current = (place: Place) => this.#slots[kind].find((slot) => samePlace(slot, place));
      this.#set(
        kind,
        wantedBy(plan, kind).map((place) => current(place) ?? { ...place, status: 'opening', track: null }),
        false,
      );
    }
    this.#report();
    this.retry();
  }

  retry(): void {
    this.#queue = this.#queue.then(() => this.#reconcile());
  }

  close(): void {
    this.#lifetime.abort();
    this.#plan = null;
    clearTimeout(this.#busyTimer);
    this.#set('video', [], false);
    this.#set('audio', [], false);
  }

  async #reconcile(): Promise<void> {
    const plan = this.#plan;
    if (!plan) return;
    const { devices, refusal, probe } = await this.#askPermission(plan);
    const cameras = wantedBy(plan, 'video');
    const found = this.#find(cameras, devices.videoinput);
    this.#cameraMicrophones ??= plan.cameraMicrophones ? microphonesOf(found, devices.audioinput) : null;
    await Promise.all([
      this.#fill(
        plan,
        'audio',
        this.#cameraMicrophones ?? wantedBy(plan, 'audio'),
        devices.audioinput,
        refusal,
      ),
      this.#fill(plan, 'video', cameras, devices.videoinput, refusal),
    ]);
    probe?.getTracks().forEach((track) => track.stop());
    clearTimeout(this.#busyTimer);
    if (this.#plan && [...this.#slots.video, ...this.#slots.audio].some(({ status }) => status === 'busy'))
      this.#busyTimer = setTimeout(() => this.retry(), BUSY_RETRY_MS);
  }

  /** One request for both kinds makes one prompt. */
  async #askPermission(
    plan: RigPlan,
  ): Promise<{ devices: DeviceList; refusal?: Shortfall; probe?: MediaStream }> {
    const devices = await listDevices();
    if (!navigator.mediaDevices) return { devices, refusal: 'insecure' };
    const lacks = (kind: Kind) =>
      wantedBy(plan, kind).length > 0 && this.#open[kind].size === 0 && isBlank(devices[`${kind}input`]);
    const [audio, video] = [lacks('audio'), lacks('video') && pictureOf(plan)];
    if (!audio && !video) return { devices };
    try {
      const probe = await navigator.mediaDevices.getUserMedia({ audio, video });
      return { devices: await listDevices(), probe };
    } catch (error) {
      return {
        devices: await listDevices(),
        refusal: shortfallOf(error) === 'denied' ? 'denied' : undefined,
      };
    }
  }

  #find(places: readonly Place[], devices: readonly Device[]): (Device | undefined)[] {
    const keyOf = ({ role, index }: Place) => role + index;
    const found = findDevices(
      places.map((place) => place.device ?? this.#kept.get(keyOf(place))),
      devices,
    );
    places.forEach((place, index) => {
      const device = found[index];
      if (device?.deviceId && !this.#kept.has(keyOf(place)))
        this.#kept.set(keyOf(place), remember(device, devices));
    });
    return found;
  }

  async #fill(
    plan: RigPlan,
    kind: Kind,
    places: Place[],
    devices: Device[],
    refusal?: Shortfall,
  ): Promise<void> {
    const refused = (refusal === 'insecure' || isBlank(devices)) && refusal;
    const alone = kind === 'audio' && places.length === 1;
    const found = alone && !places[0]?.device ? [DEFAULT_DEVICE] : this.#find(places, devices);
    const spares = alone ? [DEFAULT_DEVICE] : devices.filter((device) => !found.includes(device));
    const slots: Slot[] = [];
    for (const [index, place] of places.entries()) {
      let slot: Slot = { ...place, status: refused || 'missing', track: null };
      const first = found[index];
      const candidates = new Set([first, ...(plan.exact && place.device ? [] : spares)]);
      for (const device of refused ? [] : candidates) {
        if (!device || slot.track || plan !== this.#plan) continue;
        const opened = await this.#openDevice(plan, kind, device.deviceId, alone);
        const named = device.deviceId ? remember(device, devices) : undefined;
        if (typeof opened === 'string') slot = { ...slot, status: opened, device: slot.device ?? named };
        else slot = { ...place, status: 'ready', track: opened, device: named };
        if (slot.track && spares.includes(device)) spares.splice(spares.indexOf(device), 1);
      }
      slots.push(slot);
    }
    // A newer plan has its own turn in the queue; this only lets go of what was opened for the old one.
    if (plan === this.#plan) this.#set(kind, slots);
    else this.#set(kind, this.#slots[kind], false);
  }

  async #openDevice(
    plan: RigPlan,
    kind: Kind,
    id: string,
    alone: boolean,
  ): Promise<MediaStreamTrack | Shortfall> {
    const open = this.#open[kind].get(id);
    if (open?.readyState === 'live') return open;
    // Gain control would even out the differences between microphones that tell who speaks.
    const sound = { echoCancellation: true, noiseSuppression: true, autoGainControl: alone };
    const opened = await openTrack({
      [kind]: { ...(kind === 'video' ? pictureOf(plan) : sound), ...(id && { deviceId: { exact: id } }) },
    });
    if (typeof opened === 'string') return opened;
    const track = kind === 'video' ? await encodable(opened) : opened;
    track.onended = () => this.retry();
    open?.stop();
    this.#open[kind].set(id, track);
    return track;
  }

  #set(kind: Kind, slots: Slot[], report = true): void {
    this.#slots[kind] = slots;
    for (const [id, track] of this.#open[kind]) {
      if (slots.some((slot) => slot.track === track)) continue;
      track.stop();
      this.#open[kind].delete(id);
    }
    if (report) this.#report();
  }

  #report(): void {
    this.onChange([...this.#slots.video, ...this.#slots.audio]);
  }
}

const isBlank = (devices: readonly Device[]) => devices.some(({ deviceId }) => deviceId === '');

/** The microphones built into several cameras, where every one of them has its own. */
function microphonesOf(cameras: readonly (Device | undefined)[], devices: readonly Device[]): Place[] | null {
  const own = new Set(
    cameras.flatMap((camera) => devices.find(({ groupId }) => groupId && groupId === camera?.groupId) ?? []),
  );
  if (own.size < 2 || own.size < cameras.length) return null;
  return [...own].map((device, index) => ({ role: 'microphone', index, device: remember(device, devices) }));
}
