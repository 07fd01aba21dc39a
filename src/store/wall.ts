/** This side's screens, and what the person has put on them. */
import { create } from 'zustand';
import type { Placement } from '../layout/manual';
import type { Outpost } from '../media/monitors/outpost';
import { useSite } from './site';

/** Where a screen is drawn: in a window of its own, or (`null`) in the page's. */
export type Slot = Outpost | null;

interface WallStore {
  /** One per screen, left to right; `null` while the site's screens share the page's window. */
  slots: readonly Slot[] | null;
  /** Empty while the layout is automatic. */
  placed: readonly Placement[];
  /** What the wall shows now. */
  shown: readonly Placement[];
  /** By mid, from -1 at the left to 1 at the right. */
  pans: Readonly<Record<string, number>>;
  lifeSize: boolean;
  identifying: boolean;
}

export const useWall = create<WallStore>(() => ({
  slots: null,
  placed: [],
  shown: [],
  pans: {},
  lifeSize: false,
  identifying: false,
}));

export const screenCount = (): number => useWall.getState().slots?.length ?? useSite.getState().screens;

export function useScreenCount(): number {
  const screens = useSite((site) => site.screens);
  return useWall(({ slots }) => slots?.length ?? screens);
}

export const toggleLifeSize = (): void => useWall.setState(({ lifeSize }) => ({ lifeSize: !lifeSize }));
