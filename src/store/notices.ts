import { create } from 'zustand';
import type { EndCause, Problem } from '../call/state';
import type { SettingsFault } from './settings';
import type { BadParameter } from './url-parameters';

export type Notice =
  | { type: 'ended'; cause: EndCause; name: string }
  | { type: 'problem'; problem: Problem }
  | { type: 'bad-parameter'; parameter: BadParameter }
  | { type: 'settings'; fault: SettingsFault }
  | { type: 'not-registered' | 'demo-unavailable' | 'no-webrtc' };

export interface PostedNotice {
  id: string;
  notice: Notice;
}

export const useNotices = create<{ notices: PostedNotice[] }>(() => ({ notices: [] }));

/** Saying the same thing twice shows it once. */
export function notify(notice: Notice): void {
  const id = JSON.stringify(notice);
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((n) => n.id !== id), { id, notice }],
  }));
}

export function dismiss(id: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((n) => n.id !== id) }));
}

export function dismissAll(): void {
  useNotices.setState({ notices: [] });
}
