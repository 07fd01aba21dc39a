/** Finds remembered devices again. Browsers change ids when site data is cleared, and groups on every visit. */

export interface DeviceRef {
  label: string;
  id?: string;
  group?: string;
  /** Its place among the devices with the same label. */
  order?: number;
}

export interface Device {
  deviceId: string;
  groupId: string;
  label: string;
}

/** Without the USB ids and the port number ("2- ") that systems add, which change with the socket or browser. */
const modelOf = (label: string) => label.replace(/\s*\([\da-f]{4}:[\da-f]{4}\)$|(?<=^|\()\d+- /gi, '');

const twinsOf = (label: string, devices: readonly Device[]) =>
  devices.filter((device) => modelOf(device.label) === modelOf(label));

export function remember(device: Device, devices: readonly Device[]): DeviceRef {
  const { deviceId: id, groupId: group, label } = device;
  return { label, id, group, order: twinsOf(label, devices).indexOf(device) };
}

/**
 * The device for each place. A remembered one that is gone leaves its place empty, and never takes a
 * neighbour's. A place that remembers none takes the next that is left over.
 */
export function findDevices(
  places: readonly (DeviceRef | undefined)[],
  devices: readonly Device[],
): (Device | undefined)[] {
  // Only an id may put one device in two places, as a camera that zooms out for the overview.
  const found = places.map((ref) => devices.find(({ deviceId }) => deviceId && deviceId === ref?.id));
  const fill = (candidates: (ref: DeviceRef | undefined) => readonly Device[]) =>
    places.forEach((ref, index) => (found[index] ??= candidates(ref).find((d) => !found.includes(d))));
  const twins = (ref?: DeviceRef) => (ref?.label ? twinsOf(ref.label, devices) : []);
  fill((ref) => twins(ref).filter(({ groupId }) => groupId === ref?.group));
  fill((ref) => twins(ref).filter((_, order) => order === ref?.order));
  fill(twins);
  fill((ref) => devices.filter(({ groupId }) => groupId && groupId === ref?.group));
  fill((ref) => (ref ? [] : devices));
  return found;
}
