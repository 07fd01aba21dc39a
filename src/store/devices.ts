/** The devices that can be chosen, and choosing one while the site runs. */
import { useEffect, useState } from 'react';
import { listDevices, type DeviceList } from '../media/device-list';
import type { Role } from '../media/rig';
import type { DeviceRef } from '../room/devices';
import type { Room } from '../room/model';
import { setDevices, useProfile } from './profile';
import { adoptRoom, saveRoom, useRoom } from './room';
import { activeRoom, useSite } from './site';

export function useDeviceList(): DeviceList {
  const [list, setList] = useState<DeviceList>({ videoinput: [], audioinput: [], audiooutput: [] });
  // Labels appear with permission, which is no `devicechange` in every browser.
  const slots = useSite((site) => site.devices.slots);
  useEffect(() => {
    const watch = new AbortController();
    const refresh = () => void listDevices().then((next) => watch.signal.aborted || setList(next));
    navigator.mediaDevices?.addEventListener('devicechange', refresh, { signal: watch.signal });
    refresh();
    return () => watch.abort();
  }, [slots]);
  return list;
}

function holderOf(room: Room, role: Role, index: number): { device?: DeviceRef } | undefined {
  return role === 'camera' || role === 'microphone' ? room[`${role}s`][index] : room[role];
}

export function chosenDevice(role: Role | 'speaker', index: number): DeviceRef | undefined {
  const room = activeRoom();
  if (!room) return useProfile.getState().devices[role + index];
  return role === 'speaker' ? room.speaker : holderOf(room, role, index)?.device;
}

/** Takes effect at once, in a call too. A neighbour that has the device gets this place's in exchange. */
export function chooseDevice(role: Role | 'speaker', index: number, device: DeviceRef | undefined): void {
  const peers = useSite.getState().devices.slots.filter((slot) => slot.role === role);
  const changes = new Map([[index, device]]);
  const room = structuredClone(activeRoom());
  const neighbour = device && peers.find((slot) => slot.index !== index && slot.device?.id === device.id);
  // An unmeasured room has one chosen microphone, however many it found for itself.
  if (neighbour && (room || role === 'camera')) changes.set(neighbour.index, peers[index]?.device);

  const devices = { ...useProfile.getState().devices };
  for (const [at, chosen] of changes) {
    if (!room) devices[role + at] = chosen;
    else if (role === 'speaker') room.speaker = chosen;
    else Object.assign(holderOf(room, role, at) ?? {}, { device: chosen });
  }
  if (!room) setDevices(devices);
  else if (useRoom.getState().origin !== 'saved' || !saveRoom(room)) adoptRoom(room);
}
