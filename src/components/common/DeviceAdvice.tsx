import { TriangleAlert, X } from 'lucide-react';
import { useState } from 'react';
import type { DeviceStatus, Shortfall } from '../../media/rig';
import { retryDevices, useSite, type SiteState } from '../../store/site';
import { text } from '../text';
import { roomHomeText } from '../text/en-room-home';
import './device-advice.css';

const shortfall = (status: DeviceStatus): Shortfall | null =>
  status === 'opening' || status === 'ready' ? null : status;

function advice({ devices }: SiteState): string {
  const camera = shortfall(devices.cameraStatus);
  const microphone = shortfall(devices.microphoneStatus);
  const working = devices.slots.filter(({ track }) => track);
  const open = working.filter(({ role }) => role !== 'microphone').length;
  const wanted = devices.slots.filter(({ role }) => role !== 'microphone').length;
  if (camera && camera === microphone && open === 0) return text.devices.both[camera];
  return [
    camera && (open ? text.devices.fewer(open, wanted, camera === 'busy') : text.devices.camera[camera]),
    microphone && (devices.microphone ? roomHomeText.microphoneLost : text.devices.microphone[microphone]),
  ]
    .filter(Boolean)
    .join(' ');
}

/** Says what is wrong with the cameras or the microphone, if anything is. */
export function DeviceAdvice({ dismissible = false }: { dismissible?: boolean }) {
  const message = useSite(advice);
  const [dismissed, setDismissed] = useState('');
  if (!message || message === dismissed) return null;
  return (
    <div className="device-advice small" role="status">
      <TriangleAlert />
      <p>{message}</p>
      <button className="button compact" onClick={retryDevices}>
        {text.devices.retry}
      </button>
      {dismissible && (
        <button className="button compact" aria-label={text.dismiss} onClick={() => setDismissed(message)}>
          <X />
        </button>
      )}
    </div>
  );
}
