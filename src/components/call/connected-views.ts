import { onDemand } from '../common/on-demand';

const load = () => import('./Connected');

export const Pictures = onDemand(async () => (await load()).Pictures);
export const Aside = onDemand(async () => (await load()).Aside);
export const Sound = onDemand(async () => (await load()).Sound);
export const CallControls = onDemand(async () => (await load()).CallControls);
export const Panel = onDemand(async () => (await load()).Panel);
export const LayoutSwitch = onDemand(async () => (await load()).LayoutSwitch);

/** Called while a call rings, so that its first picture waits for nothing. */
export function preloadConnectedViews(): void {
  for (const view of [Pictures, Aside, Sound, CallControls, Panel, LayoutSwitch]) view.preload();
}
