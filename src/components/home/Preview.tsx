import { ListChecks, Video, VideoOff } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { watchLevel } from '../../media/meter';
import { showSheet } from '../../store/panels';
import { useSite } from '../../store/site';
import { Control, DeviceControls } from '../common/Control';
import { DeviceAdvice } from '../common/DeviceAdvice';
import { SelfView } from '../common/SelfView';
import { text } from '../text';
import './preview.css';

export function MicrophoneMeter() {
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
      <span className="quiet small" aria-hidden>
        {text.devices.level}
      </span>
      <div ref={meter} role="meter" aria-label={text.devices.level} aria-valuenow={0} />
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
        <Control icon={ListChecks} label={text.home.checkup} onClick={() => showSheet('checkup')} />
      </div>
      <DeviceAdvice />
    </div>
  );
}
