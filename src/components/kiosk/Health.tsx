import { Mic, MicOff, PhoneIncoming, Video, VideoOff, Wifi, WifiOff, type LucideIcon } from 'lucide-react';
import { useAccount } from '../../store/account';
import type { Behaviour } from '../../store/kiosk/saved';
import { useSite } from '../../store/site';
import { text } from '../text';
import { kiosk } from '../text/en-kiosk';

function Item({ icon: Icon, good, children }: { icon: LucideIcon; good: boolean; children: string }) {
  return (
    <li data-good={good}>
      <Icon />
      {children}
    </li>
  );
}

export function Health({ answer, muted }: Behaviour) {
  const registration = useAccount((account) => account.registration.type);
  const { devices, cameras } = useSite();
  const online = registration === 'registered';
  const seeing = devices.cameraStatus === 'ready';
  const hearing = devices.microphoneStatus === 'ready';
  const words = kiosk.idle;
  return (
    <ul className="kiosk-health" aria-label={words.health}>
      <Item icon={online ? Wifi : WifiOff} good={online}>
        {text.account.states[registration]}
      </Item>
      <Item icon={seeing ? Video : VideoOff} good={seeing}>
        {words.cameras(devices.cameras.length, cameras)}
      </Item>
      <Item icon={hearing && !muted ? Mic : MicOff} good={hearing}>
        {words.microphone[!hearing ? 'missing' : muted ? 'muted' : 'ready']}
      </Item>
      <Item icon={PhoneIncoming} good={online}>
        {words.policies[answer]}
      </Item>
    </ul>
  );
}
