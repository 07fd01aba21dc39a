import { Info, X } from 'lucide-react';
import { useEffect } from 'react';
import { dismiss, useNotices, type Notice, type PostedNotice } from '../../store/notices';
import { text } from '../text';
import './notices.css';

const PASSING_MS = 10_000;
const ANNOUNCEMENT_MS = 4000;
const ANNOUNCEMENTS = ['established', 'joined', 'left', 'on-hold', 'back', 'moved', 'hand-raised'];

function sentence(notice: Notice): string | null {
  switch (notice.type) {
    case 'ended':
      return text.notices.ended(notice.cause, notice.name, notice.conference);
    case 'news':
      return text.meeting.news(notice.news);
    case 'problem':
      return text.notices.problems[notice.problem.type];
    case 'bad-parameter': {
      const { name, value } = notice.parameter;
      return text.notices.badParameter(name, value.slice(0, 40), text.notices.expected[name]);
    }
    case 'settings':
      return text.notices.settings[notice.fault];
    default:
      return text.notices[notice.type];
  }
}

function Toast({ id, notice }: PostedNotice) {
  const message = sentence(notice);
  // What covers a call, or asks nothing of the person, goes by itself.
  const passing =
    !message ||
    notice.type === 'news' ||
    notice.type === 'problem' ||
    (notice.type === 'ended' && notice.cause.type === 'hung-up');
  const announcement = notice.type === 'news' && ANNOUNCEMENTS.includes(notice.news.type);
  useEffect(() => {
    if (!passing) return;
    const timer = setTimeout(() => dismiss(id), announcement ? ANNOUNCEMENT_MS : PASSING_MS);
    return () => clearTimeout(timer);
  }, [id, passing, announcement]);

  if (!message) return null;
  if (announcement) return <p className="notice announcement small">{message}</p>;
  return (
    <div className="notice">
      <Info />
      <p>{message}</p>
      <button className="button compact" aria-label={text.dismiss} onClick={() => dismiss(id)}>
        <X />
      </button>
    </div>
  );
}

export function Notices() {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" role="status" aria-live="polite" aria-atomic="false">
      {notices.map((posted) => (
        <Toast key={posted.id} {...posted} />
      ))}
    </div>
  );
}
