import { findDevices, remember, type Device, type DeviceRef } from '../../room/devices';
import { roomText } from '../text/en-room';
import './devices.css';

interface DeviceSelectProps {
  label: string;
  devices: readonly Device[];
  value: DeviceRef | undefined;
  onChange: (device: DeviceRef | undefined) => void;
}

const UNPLUGGED = 'unplugged';

export function DeviceSelect({ label, devices, value, onChange }: DeviceSelectProps) {
  const [found] = value ? findDevices([value], devices) : [];
  const words = roomText.devices;
  const choose = (id: string) => {
    const device = devices.find(({ deviceId }) => id && deviceId === id);
    onChange(device && remember(device, devices));
  };
  return (
    <label className="field">
      <span>{label}</span>
      <select
        className="input"
        aria-label={label}
        value={found?.deviceId ?? (value ? UNPLUGGED : '')}
        onChange={(event) => choose(event.target.value)}
      >
        <option value="">{words.automatic}</option>
        {value && !found && <option value={UNPLUGGED}>{words.unplugged(value.label)}</option>}
        {devices.map(
          ({ deviceId, label: name }, index) =>
            deviceId && (
              <option key={deviceId} value={deviceId}>
                {name || words.unnamed(index)}
              </option>
            ),
        )}
      </select>
    </label>
  );
}
