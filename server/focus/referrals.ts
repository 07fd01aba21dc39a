/** What participants ask of the focus by REFER (RFC 4579 §5.5, §5.11, TS 183 005 §4.5.2.2.1). */

import { ENTRIES } from '../../src/conference/model';
import { addressOfRecord, parseAddress, userOf } from '../../src/sip/address';
import type { Dialog } from '../../src/sip/dialog';
import { readNameAddress, writeNameAddress } from '../../src/sip/header';
import { anonymousIdentity } from '../../src/sip/identity';
import type { IncomingRequest } from '../../src/sip/message';
import { acceptRefer, readReferral, type Referral, referredHeaders } from '../../src/sip/refer';
import { type BarringRule, isBarred } from './barring';
import type { Conference } from './conference';
import type { Marks, Member } from './member';
import { isFocusUser } from './names';

export interface ReferralPolicy {
  domain: string;
  barred: readonly BarringRule[];
}

interface Asked {
  conference: Conference;
  request: IncomingRequest;
  referral: Referral;
  sender: Member;
  accept(): (status: number) => void;
}

export function handleRefer(
  conference: Conference,
  policy: ReferralPolicy,
  request: IncomingRequest,
  dialog?: Dialog,
): void {
  const sender = conference.senderOf(request);
  const written = readReferral(request);
  if (!sender) return void request.reply(403, { reason: 'Participants Only' });
  const number = written?.uri.startsWith('tel:') ? parseAddress(written.uri, policy.domain) : undefined;
  if (!written || number?.ok === false) return void request.reply(400, { reason: 'Bad Refer-To' });

  const referral = { ...written, uri: number?.uri ?? written.uri };
  const asked = {
    conference,
    request,
    referral,
    sender,
    accept: () => acceptRefer(conference.identity, request, dialog),
  };
  const order = /;((?:hand|voice)=[^;]*)/i.exec(referral.uri)?.[1];
  if (order) mark(asked, order.toLowerCase());
  else if (/;(lobby|entry=[^;]*)(;|$)/i.test(referral.uri)) keepDoor(asked);
  else if (referral.method === 'INVITE') invite(asked, policy);
  else if (referral.method === 'BYE' || referral.method === 'CANCEL') remove(asked);
  else request.reply(403, { reason: 'Method Not Referable' });
}

/** Each order's effect, and who may give it: the user that it is about, the host, or both. */
const ORDERS = new Map<string, { change: Partial<Marks>; by: readonly ('self' | 'host')[] }>([
  ['hand=up', { change: { handRaised: true }, by: ['self'] }],
  ['hand=down', { change: { handRaised: false }, by: ['self', 'host'] }],
  ['voice=off', { change: { silenced: true }, by: ['host'] }],
  ['voice=on', { change: { silenced: false }, by: ['self', 'host'] }],
]);

function mark({ conference, request, referral, sender, accept }: Asked, word: string): void {
  const order = ORDERS.get(word);
  if (!order) return void request.reply(400, { reason: 'Unknown Order' });
  const address = addressOfRecord(referral.uri);
  const [own, all] = [address === sender.address, address === addressOfRecord(conference.setup.uri)];
  const asHost = sender.address === conference.host?.address && order.by.includes('host');
  if (!asHost && !(own && order.by.includes('self')))
    return void request.reply(403, { reason: 'Not Yours To Order' });
  const targets = [...conference.members].filter(
    ({ seat, shown }) =>
      seat && (all ? shown.uri !== sender.shown.uri : shown.uri === (own ? sender.shown.uri : address)),
  );
  if (targets.length === 0 && !all) return void request.reply(404);
  conference.mark(targets, order.change);
  accept()(200);
}

/** The host sets who may enter, or admits or refuses someone who waits. */
function keepDoor({ conference: { door, host, setup }, request, referral, sender, accept }: Asked): void {
  if (sender.address !== host?.address) return void request.reply(403, { reason: 'Host Only' });
  const address = addressOfRecord(referral.uri);
  if (address === addressOfRecord(setup.uri)) {
    const entry = ENTRIES.find((each) => referral.uri.toLowerCase().split(';').includes(`entry=${each}`));
    if (!entry) return void request.reply(400, { reason: 'Unknown Entry' });
    door.set(entry);
  } else {
    const session = door.sessionOf(address);
    if (!session) return void request.reply(404, { reason: 'Not In The Lobby' });
    if (referral.method === 'INVITE') door.admit(session);
    else door.turnAway(session);
  }
  accept()(200);
}

/** The sender's own Referred-By, unless it names someone else or gives an anonymous sender away. */
function referredBy({ request, sender }: Asked): string {
  if (sender.anonymous) return writeNameAddress(anonymousIdentity(sender.address).uri);
  const claimed = request.header('referred-by');
  const valid = claimed !== undefined && addressOfRecord(readNameAddress(claimed).uri) === sender.address;
  return valid ? claimed : writeNameAddress(sender.address, sender.shown.name);
}

function invite(asked: Asked, { barred }: ReferralPolicy): void {
  const { conference, request, referral, sender } = asked;
  if (isBarred(barred, conference.setup.creator, referral.uri))
    return void request.reply(403, { reason: 'Target Barred' });
  if (isFocusUser(userOf(referral.uri).toLowerCase()))
    return void request.reply(403, { reason: 'No Cascading' });
  if (conference.door.entry !== 'open' && sender.address !== conference.host?.address)
    return void request.reply(403, { reason: 'Host Only' });
  if (conference.isFull) return void request.reply(486, { reason: 'Conference Full' });
  if (!conference.mayInvite(sender)) return void request.reply(486, { reason: 'Too Many Invitations' });

  const report = asked.accept();
  conference
    .dialOut(referral.uri, sender, referredHeaders(referral, referredBy(asked)))
    .call.reportProgress(report);
}

function remove({ conference, request, referral, sender, accept }: Asked): void {
  const isHost = sender === conference.host;
  const address = addressOfRecord(referral.uri);
  if (address === addressOfRecord(conference.setup.uri) && referral.method === 'BYE') {
    if (!isHost) return void request.reply(403, { reason: 'Host Only' });
    accept()(200);
    return conference.end({ type: 'ended-for-all' });
  }
  const named = [...conference.members].filter(
    (member) => member.shown.uri === address && (referral.method === 'BYE' || !member.seat),
  );
  const own = (member: Member): boolean =>
    member === sender || (!member.seat && member.invitation?.by === sender);
  const targets = isHost ? named : named.filter(own);
  if (targets.length === 0)
    return void request.reply(isHost ? 404 : 403, isHost ? {} : { reason: 'Host Only' });
  const report = accept();
  for (const { call, address } of targets) {
    conference.door.forget(address);
    call.hangUp({ type: 'removed' });
  }
  report(200);
}
