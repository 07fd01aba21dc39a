/** What the person can ask of a conference. */
import type { Entry } from '../conference/model';
import { userOf } from '../sip/address';
import { useAccount } from './account';
import { currentPhone, placeCall, withAddress, type AddressFault } from './call';
import { dismissAll, notify } from './notices';
import { linkTo } from './url-parameters';

const meeting = () => currentPhone()?.meeting;

export function newConference(name: string): void {
  void placeCall({ type: 'named', name }, ({ conferenceFactory }) => {
    if (!conferenceFactory) notify({ type: 'no-conferences' });
    return conferenceFactory ?? null;
  });
}

/** Where the server has accounts, the link also lets a guest in. */
export function conferenceLink(uri: string): string {
  const user = userOf(uri);
  const local = uri === `sip:${user}@${useAccount.getState().config?.domain}`;
  const guest = useAccount.getState().grant.token ? meeting()?.state.guestKey : undefined;
  return linkTo(location.href, { call: local ? user : uri, guest });
}

export const invite = (text: string): AddressFault | null =>
  withAddress(text, (uri) => void meeting()?.invite(uri));
export const addSomeone = (text: string): AddressFault | null =>
  withAddress(text, (uri) => void currentPhone()?.addSomeone(uri));
export const remove = (uri: string): void => void meeting()?.remove(uri);
export const setEntry = (entry: Entry): void => meeting()?.setEntry(entry);
export const lowerHand = (uri: string): void => meeting()?.setHand(uri, false);
export const setVoice = (uri: string, heard: boolean): void => meeting()?.setVoice(uri, heard);
export const admit = (uri: string): void => meeting()?.admit(uri);
export const turnAway = (uri: string): void => meeting()?.turnAway(uri);
export const endForAll = (): void => void meeting()?.endForAll();
export const revokeFloor = (): void => meeting()?.revokeFloor();
export const declineReferral = (): void => currentPhone()?.referral?.decline();

export function toggleHand(): void {
  const own = meeting()?.state.participants.find(({ isSelf }) => isSelf);
  if (own && meeting()?.state.takesOrders) meeting()?.setHand(own.uri, !own.handRaised);
}

export function acceptReferral(): void {
  dismissAll();
  currentPhone()?.referral?.accept();
}
