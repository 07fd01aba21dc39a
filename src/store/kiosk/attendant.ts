/** Does what a person at the keyboard would: answers, joins, and tidies up after a call. */
import type { UserAgent } from '../../sip/agent';
import { assertedParty } from '../../sip/identity';
import type { IncomingRequest } from '../../sip/message';
import { useAccount } from '../account';
import { answer, callStatus, currentPhone, dial, hangUp, useCall } from '../call';
import { acceptReferral } from '../meeting';
import { dismissAll, useNotices } from '../notices';
import { toggleCamera, toggleMute, useSite } from '../site';
import { admits } from './policy';
import { Standing } from './standing';
import { behaviour, useKiosk } from './state';

/** Nobody is there to dismiss a notice. */
const NOTICE_MS = 20_000;

export const standing = new Standing({ join: dial, leave: hangUp });

function admitted(request: IncomingRequest): boolean {
  const { config } = useAccount.getState();
  return config !== null && admits(behaviour(), assertedParty(request)?.uri, config.domain);
}

/** Listens after the phone, which by then has let the request ring or has refused it. */
export function attend(agent: UserAgent): void {
  let judged: unknown = null;
  agent.on('invite', (session) => {
    if (currentPhone()?.call?.session !== session || callStatus(useCall.getState()) !== 'ringing') return;
    if (admitted(session.request)) void answer();
  });
  agent.on('refer', (request) => {
    const referral = currentPhone()?.referral;
    // A second request, refused as busy, must not vouch for the one that waits.
    if (!referral || referral === judged) return;
    judged = referral;
    if (admitted(request)) acceptReferral();
  });
  currentPhone()?.on('news', (news) => {
    const fromHere = news.type === 'ended' && 'by' in news.cause && news.cause.by === 'local';
    if (fromHere && standing.joined) standing.pause();
  });
}

function review(): void {
  const { line, referral } = useCall.getState();
  const { conference, muted } = behaviour();
  const idle = line.type === 'idle';
  if (idle && useSite.getState().muted !== muted) toggleMute();
  if (idle && useSite.getState().cameraOff) toggleCamera();
  const registered = useAccount.getState().registration.type === 'registered';
  standing.update(conference, { idle: idle && !referral, registered });
}

export function startAttendant(): void {
  // Not inside the change itself, which the stores are still in the middle of.
  const soon = () => queueMicrotask(review);
  useCall.subscribe(soon);
  useAccount.subscribe(soon);
  useKiosk.subscribe(soon);
  review();
  let timer: ReturnType<typeof setTimeout> | undefined;
  useNotices.subscribe(({ notices }) => {
    clearTimeout(timer);
    if (notices.length > 0) timer = setTimeout(dismissAll, NOTICE_MS);
  });
}
