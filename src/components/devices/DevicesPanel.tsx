import { FileText } from 'lucide-react';
import { chooseDevice, chosenDevice, useDeviceList } from '../../store/devices';
import { showDocument, useShare } from '../../store/share';
import { useSite } from '../../store/site';
import { placeName, roomText } from '../text/en-room';
import { DeviceSelect } from './DeviceSelect';

/** `onDone` is given during a call, and closes the panel. */
export function DevicesPanel({ onDone }: { onDone?: () => void }) {
  const list = useDeviceList();
  const { devices, drawn, measured } = useSite();
  const sharing = useShare((share) => share.status !== 'off');
  const words = roomText.devices;
  const slots = devices.slots.filter(
    ({ role, index }) => !drawn && (measured || role !== 'microphone' || index === 0),
  );
  const present = () => {
    showDocument();
    onDone?.();
  };
  return (
    <div className="devices">
      {slots.map(({ role, index, status }) => (
        <div key={role + index}>
          <DeviceSelect
            label={placeName(role, index, slots.filter((slot) => slot.role === role).length)}
            devices={role === 'microphone' ? list.audioinput : list.videoinput}
            value={chosenDevice(role, index)}
            onChange={(device) => chooseDevice(role, index, device)}
          />
          {status !== 'ready' && status !== 'opening' && <p className="error">{words.shortfalls[status]}</p>}
        </div>
      ))}
      <DeviceSelect
        label={words.speaker}
        devices={list.audiooutput}
        value={chosenDevice('speaker', 0)}
        onChange={(device) => chooseDevice('speaker', 0, device)}
      />
      {onDone && slots.some(({ role, track }) => role === 'document' && track) && (
        <button className="button" disabled={sharing} onClick={present}>
          <FileText />
          {words.showDocument}
        </button>
      )}
    </div>
  );
}
