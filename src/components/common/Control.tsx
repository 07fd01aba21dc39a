import { Mic, MicOff, Video, VideoOff, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { toggleCamera, toggleMute, useSite } from '../../store/site';
import { text } from '../text';
import './control.css';

interface ControlProps extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  tone?: 'plain' | 'off' | 'end';
}

export function Control({ icon: Icon, label, tone = 'plain', ...button }: ControlProps) {
  return (
    <button type="button" className={`control ${tone}`} aria-label={label} {...button}>
      <Icon />
      {label}
    </button>
  );
}

export function DeviceControls() {
  const muted = useSite((site) => site.muted);
  const cameraOff = useSite((site) => site.cameraOff);
  return (
    <>
      <Control
        icon={muted ? MicOff : Mic}
        label={muted ? text.controls.unmute : text.controls.mute}
        tone={muted ? 'off' : 'plain'}
        onClick={toggleMute}
      />
      <Control
        icon={cameraOff ? VideoOff : Video}
        label={cameraOff ? text.controls.cameraOn : text.controls.cameraOff}
        tone={cameraOff ? 'off' : 'plain'}
        onClick={toggleCamera}
      />
    </>
  );
}
