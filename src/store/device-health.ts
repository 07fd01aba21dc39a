import type { DeviceStatus, RigState, Role } from '../media/rig';

export interface DeviceHealth {
  role: Role;
  /** Among those of its role, from the left. */
  index: number;
  /** The system's name for it; empty where that is not known. */
  label: string;
  status: DeviceStatus;
}

/** Which of the room's devices work. Give it `useSite`'s `devices`. */
export function deviceHealth({ slots }: RigState): DeviceHealth[] {
  return slots.map(({ role, index, device, status }) => ({
    role,
    index,
    label: device?.label ?? '',
    status,
  }));
}
