import { Settings2 } from 'lucide-react';
import { onDemand } from '../common/on-demand';
import { PanelControl } from '../common/PanelControl';
import { roomText } from '../text/en-room';

const DevicesPanel = onDemand(() => import('./DevicesPanel').then((module) => module.DevicesPanel));

export function DevicesControl() {
  const { label } = roomText.devices;
  return (
    <PanelControl icon={Settings2} label={label} title={label}>
      {(close) => <DevicesPanel onDone={close} />}
    </PanelControl>
  );
}
