/** What the person can ask of a call that is up. Only its views load this. */
import type { Phone } from '../call/phone';
import type { Wishes } from '../call/state';
import type { MediaKind } from '../sdp/types';
import { currentPhone, publish, withAddress, type AddressFault } from './call';
import { sendChat } from './chat';
import { dismissAll } from './notices';
import { useProfile } from './profile';

function wish(wishes: Partial<Wishes>): void {
  currentPhone()?.call?.wish(wishes);
  publish();
}

const toAddress =
  (action: (phone: Phone, uri: string) => unknown) =>
  (text: string): AddressFault | null =>
    withAddress(text, (uri) => {
      const phone = currentPhone();
      dismissAll();
      if (phone) action(phone, uri);
    });

export const setHold = (hold: boolean): void => wish({ hold });
export const setClue = (clue: boolean): void => wish({ clue });
export const addStream = (kind: MediaKind): void => currentPhone()?.call?.setStream(kind, true);
export const sendTones = (keys: string): void => currentPhone()?.call?.sendTones(keys);

export function say(text: string): void {
  const call = currentPhone()?.call;
  if (call) void sendChat(call, text);
}

export const answerWaiting = (): void => currentPhone()?.answerWaiting();
export const declineWaiting = (): void => currentPhone()?.waiting?.hangUp();
export const swap = (): void => currentPhone()?.swap();
export const merge = (): void => void currentPhone()?.merge();
export const transferHeld = (): void => void currentPhone()?.transferHeld();
export const endHeld = (): void => currentPhone()?.held?.hangUp();
export const transfer = toAddress((phone, uri) => phone.transfer(uri));
export const dialSecond = toAddress((phone, uri) =>
  phone.dial(uri, { anonymous: useProfile.getState().anonymous }),
);

export const sendVideoTo = toAddress((phone, uri) => phone.sendVideoTo(uri));
export const releaseVideo = (): void => void currentPhone()?.releaseVideo();
export const takeVideoBack = (): void => void currentPhone()?.takeVideoBack();
