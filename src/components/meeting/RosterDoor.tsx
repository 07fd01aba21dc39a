import { DoorOpen, Hourglass, Lock, X } from 'lucide-react';
import type { MeetingState } from '../../call/meeting-state';
import type { Party } from '../../sip/address';
import { useCall } from '../../store/call';
import { admit, setEntry, turnAway } from '../../store/meeting';
import { Avatar } from '../common/Avatar';
import { IconButton } from '../common/IconButton';
import { text } from '../text';
import { account } from '../text/en-account';
import './door.css';

const words = account.door;
const ENTRIES = [
  ['open', DoorOpen],
  ['lobby', Hourglass],
  ['locked', Lock],
] as const;
/** More would cover the pictures. The roster lists them all. */
const KNOCKS_SHOWN = 2;

function Waiting({ parties }: { parties: readonly Party[] }) {
  return (
    <ul className="lobby-list" aria-label={words.waiting}>
      {parties.map(({ uri, name }) => (
        <li key={uri} data-waiting={uri}>
          <Avatar name={name} />
          <p>
            <strong className="clipped" title={uri}>
              {name}
            </strong>
            <span className="quiet small">{words.wants}</span>
          </p>
          <button
            className="button compact"
            data-on
            aria-label={words.admitNamed(name)}
            onClick={() => admit(uri)}
          >
            {words.admit}
          </button>
          <IconButton icon={X} label={words.refuse(name)} onClick={() => turnAway(uri)} />
        </li>
      ))}
    </ul>
  );
}

/** Over the pictures, while the roster is closed. */
export function Knocks() {
  const waiting = useCall(({ meeting }) => meeting?.waiting);
  return (
    <div className="knocks" role="status">
      {waiting && waiting.length > 0 && <Waiting parties={waiting.slice(0, KNOCKS_SHOWN)} />}
    </div>
  );
}

export function RosterDoor({ meeting: { entry, waiting, isHost } }: { meeting: MeetingState }) {
  if (!entry || (!isHost && entry === 'open')) return null;
  return (
    <div className="door">
      {waiting.length > 0 && <Waiting parties={waiting} />}
      {isHost && (
        <div className="door-switch" role="group" aria-label={words.label}>
          {ENTRIES.map(([each, Icon]) => (
            <button
              key={each}
              className="button compact"
              aria-pressed={each === entry}
              data-on={each === entry ? '' : undefined}
              onClick={() => setEntry(each)}
            >
              <Icon />
              {words.entries[each]}
            </button>
          ))}
        </div>
      )}
      <p className="quiet small">{words.hints[entry]}</p>
    </div>
  );
}

/** What the newcomer sees meanwhile. */
export function Lobby({ conference }: { conference: string }) {
  return (
    <div className="lobby" data-lobby>
      <Hourglass />
      <h1>{words.inLobby}</h1>
      <p className="quiet">{words.inLobbyHint(text.meeting.title(conference))}</p>
    </div>
  );
}
