import { useAccount } from './account';
import { placeCall, useCall } from './call';
import { notify } from './notices';
import { enterDemoSetup, leaveDemoSetup, useSite } from './site';

let visiting = false;

export const inDemoRoom = (): boolean => visiting;

/** Calls a drawn room in this page, from a drawn room. The person's own site returns afterwards. */
export function openDemoRoom(name: string): void {
  if (useCall.getState().line.type !== 'idle') return;
  const visit = new AbortController();
  void placeCall({ type: 'named', name }, async (config) => {
    const options = { config, name, height: useSite.getState().height, caller: useAccount.getState().user };
    const uri = await import('./demo-partner')
      .then(({ startDemoPartner }) => startDemoPartner(options, visit.signal))
      .catch(() => null);
    if (!uri && !visit.signal.aborted) notify({ type: 'demo-unavailable' });
    return uri;
  });
  if (useCall.getState().line.type === 'idle') return;
  // `placeCall` has yet to dial, so the real devices are released before anything can be sent.
  enterDemoSetup();
  visiting = true;
  const unsubscribe = useCall.subscribe(({ line }) => {
    if (line.type !== 'idle') return;
    unsubscribe();
    visiting = false;
    visit.abort();
    leaveDemoSetup();
  });
}
