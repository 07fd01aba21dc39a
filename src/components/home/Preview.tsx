import { Video, VideoOff } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { watchLevel } from '../../media/meter';
import { useSite } from '../../store/site';
import { DeviceControls } from '../common/Control';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { SelfView } from '../common/SelfView';
import { text } from '../text';
import './preview.css';

function MicrophoneMeter() {
  const track = useSite((site) => site.devices.microphone);
  const meter = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!track) return;
    return watchLevel(track, (level) => {
      const percent = String(Math.round(level * 20) * 5);
      meter.current?.style.setProperty('--level', `${percent}%`);
      meter.current?.setAttribute('aria-valuenow', percent);
    });
  }, [track]);
  return (
    <div className="level">
      <span id="level-label" className="quiet small">
        {text.devices.level}
      </span>
      <div ref={meter} role="meter" aria-labelledby="level-label" aria-valuenow={0} />
    </div>
  );
}

function NoPicture() {
  const off = useSite((site) => site.cameraOff);
  const opening = useSite((site) => site.devices.cameraStatus === 'opening');
  return (
    <p className="no-picture quiet">
      {opening ? <Video /> : <VideoOff />}
      {off ? text.devices.cameraOff : opening ? text.devices.opening : text.devices.noPicture}
    </p>
  );
}

export function Preview() {
  const hasPicture = useSite((site) => site.devices.cameras.length > 0);
  return (
    <div className="preview">
      <div className="preview-picture">{hasPicture ? <SelfView /> : <NoPicture />}</div>
      <div className="preview-bar">
        <MicrophoneMeter />
        <DeviceControls />
      </div>
      <DeviceAdvice />
    </div>
  );
}
