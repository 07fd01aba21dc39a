import { Phone, PhoneOff } from 'lucide-react';
import { useLayoutEffect, useRef } from 'react';
import type { Party } from '../../sip/address';
import { answer, hangUp, useCall } from '../../store/call';
import { Avatar } from '../common/Avatar';
import { text } from '../text';
import './incoming.css';

export function IncomingPrompt({ caller }: { caller: Party }) {
  const answering = useCall((store) => store.answering);
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    // Not on a button: someone who is typing must not answer, or decline, with their next key.
    dialog?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={ref}
      className="incoming"
      tabIndex={-1}
      aria-label={text.call.incomingTitle(caller.name)}
      onCancel={hangUp}
    >
      <Avatar name={caller.name} ringing />
      <div>
        <h2>{caller.name}</h2>
        <p>{answering ? text.call.answering : text.call.incoming}</p>
        <p className="quiet small">{caller.uri.replace(/^\w+:/, '')}</p>
      </div>
      <div className="incoming-choices">
        <button className="button end" onClick={hangUp}>
          <PhoneOff />
          {text.controls.decline}
        </button>
        <button className="button answer" disabled={answering} onClick={() => void answer()}>
          <Phone />
          {text.controls.answer}
        </button>
      </div>
    </dialog>
  );
}
