import { Phone, PhoneOff } from 'lucide-react';
import { useLayoutEffect, useRef } from 'react';
import type { Party } from '../../sip/address';
import { answer, hangUp, useCall } from '../../store/call';
import { acceptReferral, declineReferral } from '../../store/meeting';
import { Avatar } from '../common/Avatar';
import { text } from '../text';
import './incoming.css';

interface PromptProps {
  from: Party;
  title: string;
  message: string;
  /** The address that agreeing connects to. */
  uri: string;
  accept: string;
  busy?: boolean;
  onAccept: () => void;
  onDecline: () => void;
}

function Prompt({ from, title, message, uri, accept, busy, onAccept, onDecline }: PromptProps) {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Not on a button: someone who is typing must not answer, or decline, with their next key.
    dialog?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={ref} className="incoming" tabIndex={-1} aria-label={title} onCancel={onDecline}>
      <Avatar name={from.name} ringing />
      <div>
        <h2>{from.name}</h2>
        <p>{message}</p>
        <p className="quiet small">{uri.replace(/^\w+:/, '')}</p>
      </div>
      <div className="incoming-choices">
        <button className="button end" onClick={onDecline}>
          <PhoneOff />
          {text.controls.decline}
        </button>
        <button className="button answer" disabled={busy} onClick={onAccept}>
          <Phone />
          {accept}
        </button>
      </div>
    </dialog>
  );
}

export function IncomingPrompt({ caller }: { caller: Party }) {
  const answering = useCall((store) => store.answering);
  const conference = useCall(({ line }) => line.type === 'call' && line.state.focus !== null);
  return (
    <Prompt
      from={caller}
      title={text.call.incomingTitle(caller.name)}
      message={answering ? text.call.answering : conference ? text.meeting.incoming : text.call.incoming}
      uri={caller.uri}
      accept={text.controls.answer}
      busy={answering}
      onAccept={() => void answer()}
      onDecline={hangUp}
    />
  );
}

export function ReferralPrompt({ from, target }: { from: Party; target: Party }) {
  const message = text.meeting.referral(target.name);
  return (
    <Prompt
      from={from}
      title={`${from.name} ${message}`}
      message={message}
      uri={target.uri}
      accept={text.controls.join}
      onAccept={acceptReferral}
      onDecline={declineReferral}
    />
  );
}
