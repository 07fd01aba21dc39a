/** Which panel stands beside the pictures, and which sheet lies over the page. */
import { create } from 'zustand';

export type Side = 'roster' | 'chat';
export type Sheet = 'checkup' | 'diagnostics' | 'shortcuts';

export const usePanels = create<{ side: Side | null; sheet: Sheet | null }>(() => ({
  side: null,
  sheet: null,
}));

export const toggleSide = (side: Side): void =>
  usePanels.setState((panels) => ({ side: panels.side === side ? null : side }));
export const closeSide = (): void => usePanels.setState({ side: null });
export const showSheet = (sheet: Sheet | null): void => usePanels.setState({ sheet });
