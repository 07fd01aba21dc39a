import { usePanels } from '../store/panels';
import { onDemand } from './common/on-demand';

const SHEETS = {
  checkup: onDemand(async () => (await import('./checkup/Checkup')).Checkup),
  diagnostics: onDemand(async () => (await import('./diagnostics/Diagnostics')).Diagnostics),
  shortcuts: onDemand(async () => (await import('./call/ShortcutList')).ShortcutList),
};

export function Sheets() {
  const sheet = usePanels((panels) => panels.sheet);
  const View = sheet && SHEETS[sheet];
  return View && <View />;
}
