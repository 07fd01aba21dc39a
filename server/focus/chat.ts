import { CLUE_FEATURE } from '../../src/sip/capabilities';
import type { Dialog } from '../../src/sip/dialog';
import { sendText, takeText } from '../../src/sip/instant-message';
import type { IncomingRequest } from '../../src/sip/message';
import type { Conference } from './conference';

/** Passes a participant's MESSAGE on to all the others. The focus keeps no history. */
export function relayChat(conference: Conference, request: IncomingRequest, dialog?: Dialog): void {
  const seated = [...conference.members].filter(({ seat }) => seat);
  const sender = dialog
    ? seated.find(({ session }) => session.dialog === dialog)
    : conference.senderOf(request);
  if (!sender) return void request.reply(403, { reason: 'Participants Only' });
  if (!sender.chat.take())
    return void request.reply(500, { reason: 'Too Many Messages', headers: [['Retry-After', '1']] });
  const text = takeText(request);
  if (text === undefined) return;
  const author = sender.shown;
  for (const { session } of seated.filter((member) => member !== sender)) {
    // A plain phone shows only the body.
    const showsAuthor = session.remoteContact?.parameters.has(CLUE_FEATURE);
    void sendText(session.dialog, showsAuthor ? text : `${author.name}: ${text}`, author);
  }
}
