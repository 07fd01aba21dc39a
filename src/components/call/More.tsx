/** The rarer actions of a call. */
import {
  Activity,
  ArrowLeft,
  Cast,
  Columns3,
  Ellipsis,
  Grip,
  Hand,
  Keyboard,
  Mic,
  PhoneForwarded,
  PhoneOutgoing,
  PictureInPicture2,
  RectangleHorizontal,
  Video,
  type LucideIcon,
} from 'lucide-react';
import { useId, useState } from 'react';
import type { CallState } from '../../call/state';
import { useCall } from '../../store/call';
import { addStream, dialSecond, sendVideoTo, setClue, transfer } from '../../store/in-call';
import { toggleHand } from '../../store/meeting';
import { showSheet } from '../../store/panels';
import { canFloat, toggleFloating, useFloating } from '../../store/picture-in-picture';
import { AddressForm } from '../common/AddressForm';
import { PanelControl } from '../common/PanelControl';
import { isOwnHandRaised } from '../meeting/HandControl';
import { callText } from '../text/en-call';
import { Keypad } from './Keypad';
import './more.css';

const FORMS = {
  dial: { icon: PhoneOutgoing, submit: dialSecond },
  transfer: { icon: PhoneForwarded, submit: transfer },
  display: { icon: Cast, submit: sendVideoTo },
};

type Form = keyof typeof FORMS;

interface ItemProps {
  icon: LucideIcon;
  words: { item: string; hint: string };
  onClick: () => void;
}

function Item({ icon: Icon, words, onClick }: ItemProps) {
  const id = useId();
  return (
    <button className="more-item" aria-label={words.item} aria-describedby={id} onClick={onClick}>
      <Icon />
      <strong>{words.item}</strong>
      <span id={id} className="quiet small">
        {words.hint}
      </span>
    </button>
  );
}

function AddressStep({ form, close }: { form: Form; close: () => void }) {
  const [address, setAddress] = useState('');
  const { icon, submit } = FORMS[form];
  const { label, action, hint } = callText[form];
  return (
    <>
      <AddressForm
        {...{ label, action, icon }}
        value={address}
        autoFocus
        onChange={setAddress}
        onSubmit={(typed) => {
          const fault = submit(typed);
          if (!fault) close();
          return fault;
        }}
      />
      <p className="quiet small">{hint}.</p>
    </>
  );
}

function Menu({ state, close }: { state: CallState; close: () => void }) {
  const [step, setStep] = useState<Form | 'keypad' | null>(null);
  const { second, display, wants, meeting } = useCall();
  const floating = useFloating((store) => store.floating);
  if (step) {
    return (
      <div className="more-step">
        {step === 'keypad' ? <Keypad /> : <AddressStep form={step} close={close} />}
        <button className="button" onClick={() => setStep(null)}>
          <ArrowLeft />
          {callText.back}
        </button>
      </div>
    );
  }

  const form = (name: Form) => (
    <Item icon={FORMS[name].icon} words={callText[name]} onClick={() => setStep(name)} />
  );
  const closing = (action: () => void) => () => {
    action();
    close();
  };
  const plain = state.clue === 'off';
  const released =
    plain && !display ? (['audio', 'video'] as const).filter((kind) => !state.basic.includes(kind)) : [];
  return (
    <div className="more">
      {meeting?.takesOrders && (
        <div className="more-hand">
          <Item
            icon={Hand}
            words={callText.hand[isOwnHandRaised(meeting) ? 'lower' : 'raise']}
            onClick={closing(toggleHand)}
          />
        </div>
      )}
      {released.map((kind) => (
        <Item
          key={kind}
          icon={kind === 'video' ? Video : Mic}
          words={callText.add[kind]}
          onClick={closing(() => addStream(kind))}
        />
      ))}
      <Item icon={Grip} words={callText.keypad} onClick={() => setStep('keypad')} />
      {!second && form('dial')}
      {!state.focus && form('transfer')}
      {!state.focus && (!display || display.status === 'released') && form('display')}
      {!display && !plain && (
        <Item icon={RectangleHorizontal} words={callText.clueOff} onClick={closing(() => setClue(false))} />
      )}
      {!display && plain && !wants.clue && (
        <Item icon={Columns3} words={callText.clueOn} onClick={closing(() => setClue(true))} />
      )}
      {canFloat() && (
        <Item
          icon={PictureInPicture2}
          words={floating ? callText.unfloat : callText.float}
          onClick={closing(() => void toggleFloating())}
        />
      )}
      <Item icon={Keyboard} words={callText.shortcuts} onClick={closing(() => showSheet('shortcuts'))} />
      <Item icon={Activity} words={callText.diagnostics} onClick={closing(() => showSheet('diagnostics'))} />
    </div>
  );
}

export function More({ state }: { state: CallState }) {
  return (
    <PanelControl icon={Ellipsis} label={callText.more} title={callText.more}>
      {(close) => <Menu state={state} close={close} />}
    </PanelControl>
  );
}
