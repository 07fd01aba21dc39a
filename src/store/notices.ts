import { create } from 'zustand';
import type { PhoneNews } from '../call/phone';
import type { EndCause, Problem } from '../call/state';
import type { SettingsFault } from './settings';
import type { BadParameter } from './url-parameters';

export type News = Exclude<PhoneNews, { type: 'ended' | 'problem' }> & {
  /** Whether the page shows one now. */
  conference: boolean;
};

export type Notice =
  | { type: 'ended'; cause: EndCause; name: string; conference: boolean }
  | { type: 'news'; news: News }
  | { type: 'problem'; problem: Problem }
  | { type: 'bad-parameter'; parameter: BadParameter }
  | { type: 'settings'; fault: SettingsFault }
  | { type: 'not-registered' | 'demo-unavailable' | 'no-webrtc' | 'no-conferences' | 'share-failed' };

export interface PostedNotice {
  id: string;
  notice: Notice;
}

const MAX_NEWS = 3;

export const useNotices = create<{ notices: PostedNotice[] }>(() => ({ notices: [] }));

/** Saying the same thing twice shows it once. */
export function notify(notice: Notice): void {
  const id = JSON.stringify(notice);
  useNotices.setState(({ notices }) => {
    // News of a conference is stale once it has ended, and a rush of it must not cover the pictures.
    const news = notices.filter((n) => n.notice.type === 'news');
    const stale = notice.type === 'ended' ? news : news.slice(0, 1 - MAX_NEWS);
    return { notices: [...notices.filter((n) => n.id !== id && !stale.includes(n)), { id, notice }] };
  });
}

export function dismiss(id: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((n) => n.id !== id) }));
}

export function dismissAll(): void {
  useNotices.setState({ notices: [] });
}
