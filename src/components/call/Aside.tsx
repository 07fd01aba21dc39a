/** Cards over the pictures, for a second call and for a display that has the video. */
import {
  ArrowLeftRight,
  Cast,
  Merge,
  MonitorOff,
  Phone,
  PhoneForwarded,
  PhoneOff,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import type { ComponentProps } from 'react';
import type { Display } from '../../call/phone';
import { userOf } from '../../sip/address';
import { useAccount } from '../../store/account';
import { callStatus, useCall, type CallStore } from '../../store/call';
import {
  answerWaiting,
  declineWaiting,
  endHeld,
  merge,
  releaseVideo,
  swap,
  takeVideoBack,
  transferHeld,
} from '../../store/in-call';
import { Avatar } from '../common/Avatar';
import { IconButton } from '../common/IconButton';
import { text } from '../text';
import { callText } from '../text/en-call';
import './aside.css';

const words = callText.second;

function Action({ icon: Icon, children, ...button }: ComponentProps<'button'> & { icon: LucideIcon }) {
  return (
    <button className="button" {...button}>
      <Icon />
      {children}
    </button>
  );
}

function HeldActions({ name, conference }: { name: string; conference: boolean }) {
  const store = useCall();
  const conferences = useAccount(({ config }) => config?.conferenceFactory !== undefined);
  if (store.line.type !== 'call' || callStatus(store) !== 'connected' || store.adding) return null;
  const meetings = Number(conference) + Number(store.meeting !== null);
  return (
    <div className="aside-actions">
      <Action icon={ArrowLeftRight} onClick={swap}>
        {words.swap}
      </Action>
      {(meetings === 1 || (meetings === 0 && conferences)) && (
        <Action icon={Merge} onClick={merge}>
          {words.merge}
        </Action>
      )}
      {meetings === 0 && (
        <Action
          icon={PhoneForwarded}
          title={words.connectHint(name, store.line.state.remote.name)}
          onClick={transferHeld}
        >
          {words.connect}
        </Action>
      )}
    </div>
  );
}

function SecondCall({ status, party, conference }: NonNullable<CallStore['second']>) {
  const held = status === 'held';
  const name = held && conference ? text.meeting.title(userOf(conference)) : party.name;
  return (
    <section className="aside-card" aria-label={words.label}>
      <header>
        <Avatar name={name} ringing={!held} />
        <p role={held ? 'status' : 'alert'}>
          <strong className="clipped">{name}</strong> <span className="quiet small">{words[status]}</span>
        </p>
        {held && <IconButton icon={PhoneOff} label={words.end(name)} onClick={endHeld} />}
      </header>
      {held ? (
        <HeldActions name={name} conference={conference !== null} />
      ) : (
        <div className="aside-actions">
          <Action icon={PhoneOff} className="button end" onClick={declineWaiting}>
            {text.controls.decline}
          </Action>
          <Action icon={Phone} className="button answer" onClick={answerWaiting}>
            {text.controls.answer}
          </Action>
        </div>
      )}
    </section>
  );
}

function SharedVideo({ party, status }: Display) {
  return (
    <section className="aside-card" data-display={status}>
      <header>
        <Cast />
        <p role="status">{callText.display[status](party.name)}</p>
      </header>
      <div className="aside-actions">
        {status === 'showing' && (
          <Action icon={MonitorOff} onClick={releaseVideo}>
            {callText.display.release}
          </Action>
        )}
        <Action icon={Undo2} onClick={takeVideoBack}>
          {callText.display.takeBack}
        </Action>
      </div>
    </section>
  );
}

export function Aside() {
  const second = useCall((store) => store.second);
  const display = useCall((store) => store.display);
  return (
    <div className="aside">
      {second && <SecondCall key={second.status} {...second} />}
      {display && <SharedVideo {...display} />}
    </div>
  );
}
