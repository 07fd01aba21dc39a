import { PhoneIncoming, PhoneMissed, PhoneOutgoing, Users } from 'lucide-react';
import { userOf } from '../../sip/address';
import { dial } from '../../store/call';
import { prepareCall } from '../../store/head-start';
import { clearRecent, useRecent } from '../../store/recent';
import { text } from '../text';
import { dateLocale } from '../text/dates';
import { conferenceName } from '../text/en-meeting';
import './recent.css';

const SHOWN = 4;
const ICONS = { out: PhoneOutgoing, in: PhoneIncoming, missed: PhoneMissed };

function when(at: number): string {
  const date = new Date(at);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(
    dateLocale(),
    today ? { timeStyle: 'short' } : { day: 'numeric', month: 'short' },
  );
}

export function Recent() {
  const calls = useRecent((recent) => recent.calls);
  const words = text.home.recent;
  return (
    <section
      className="recent"
      aria-labelledby="recent-title"
      onPointerEnter={prepareCall}
      onFocus={prepareCall}
    >
      <header className="quiet small">
        <h2 id="recent-title">{words.title}</h2>
        <button className="set-up" onClick={clearRecent}>
          {words.clear}
        </button>
      </header>
      {calls.slice(0, SHOWN).map(({ uri, name, way, at }) => {
        const conference = conferenceName(userOf(uri));
        const Icon = conference && way !== 'missed' ? Users : ICONS[way];
        return (
          <button
            key={uri}
            data-recent={uri}
            data-way={way}
            title={uri.replace(/^sip:/, '')}
            onClick={() => dial(uri)}
          >
            <Icon />
            <strong className="clipped">{conference ?? name}</strong>
            <span className="quiet small clipped">
              {words.ways[way]} · {when(at)}
            </span>
          </button>
        );
      })}
    </section>
  );
}
