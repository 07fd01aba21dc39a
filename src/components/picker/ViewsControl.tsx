import { LayoutPanelTop } from 'lucide-react';
import type { CallState } from '../../call/state';
import { pickView } from '../../store/call';
import { PanelControl } from '../common/PanelControl';
import { text } from '../text';
import { Picker } from './Picker';

export function ViewsControl({ state }: { state: CallState }) {
  return (
    <PanelControl icon={LayoutPanelTop} label={text.controls.views} title={text.picker.title}>
      {(close) => (
        <Picker
          state={state}
          onPick={(view) => {
            pickView(view);
            close();
          }}
        />
      )}
    </PanelControl>
  );
}
