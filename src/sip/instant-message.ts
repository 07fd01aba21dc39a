/** Text in a MESSAGE request (RFC 3428), sent in the dialog of its call. */
import type { Party } from './address';
import type { Dialog } from './dialog';
import { type Header, writeNameAddress } from './header';
import { type IncomingRequest, succeeded } from './message';

export const MAX_CHAT_LENGTH = 2000;
const TEXT = 'text/plain';

/** Resolves with whether it was taken. A focus names the `author` in Referred-By. */
export async function sendText(
  dialog: Dialog | undefined,
  content: string,
  author?: Pick<Party, 'uri' | 'name'>,
): Promise<boolean> {
  if (!dialog) return false;
  const headers: Header[] = author ? [['Referred-By', writeNameAddress(author.uri, author.name)]] : [];
  return succeeded(
    await dialog.request('MESSAGE', { headers, body: { type: `${TEXT};charset=UTF-8`, content } }),
  );
}

/** Answers the request, and returns its text if there is any to show. */
export function takeText(request: IncomingRequest): string | undefined {
  if (request.contentType !== TEXT) request.reply(415, { headers: [['Accept', TEXT]] });
  else if (request.body.length > MAX_CHAT_LENGTH)
    request.reply(413, { reason: `Over ${MAX_CHAT_LENGTH} Characters` });
  else {
    request.reply(200);
    return request.body.trim() || undefined;
  }
  return undefined;
}
