import type { MeetingState } from '../../call/meeting-state';
import { conferenceLink } from '../../store/meeting';
import { CopyLink } from '../common/CopyLink';
import { text } from '../text';
import './meeting.css';

export function Alone({ meeting }: { meeting: MeetingState }) {
  const link = conferenceLink(meeting.uri);
  const awaited = meeting.participants.filter(({ isSelf }) => !isSelf).map(({ name }) => name);
  return (
    <section className="alone">
      <h2>{text.meeting.alone}</h2>
      <p className="quiet">{awaited.length > 0 ? text.meeting.awaiting(awaited) : text.meeting.aloneHint}</p>
      <div className="link-box">
        <span className="clipped">{link}</span>
        <CopyLink link={link} />
      </div>
    </section>
  );
}
