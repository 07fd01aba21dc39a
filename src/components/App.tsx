import { useEffect, type ReactNode } from 'react';
import { callStatus, useCall } from '../store/call';
import { showSheet } from '../store/panels';
import { CallPage } from './call/CallPage';
import { preloadConnectedViews } from './call/connected-views';
import { IncomingPrompt, ReferralPrompt } from './call/IncomingPrompt';
import { Notices } from './common/Notices';
import { HomePage } from './home/HomePage';
import { Sheets } from './Sheets';
import { text } from './text';

/** `home` is what shows between calls. */
export function App({ home = <HomePage /> }: { home?: ReactNode }) {
  const status = useCall(callStatus);
  const caller = useCall(({ line }) =>
    status === 'ringing' && line.type === 'call' ? line.state.remote : null,
  );
  const referral = useCall((store) => store.referral);
  const onLine = useCall(({ line }) => line.type === 'call');

  useEffect(() => {
    if (onLine) preloadConnectedViews();
  }, [onLine]);

  // A sheet would cover a prompt, and make it inert.
  const waiting = useCall(({ second }) => second?.status === 'waiting');
  const prompting = caller !== null || referral !== null || waiting;
  useEffect(() => {
    if (prompting) showSheet(null);
  }, [prompting]);

  useEffect(() => {
    document.title = caller ? text.call.incomingTitle(caller.name) : text.app;
  }, [caller]);

  return (
    <>
      {status === 'idle' || status === 'ringing' ? home : <CallPage />}
      {caller && <IncomingPrompt caller={caller} />}
      {referral && !caller && <ReferralPrompt {...referral} />}
      <Sheets />
      <Notices />
    </>
  );
}
