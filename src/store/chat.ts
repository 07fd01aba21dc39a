/** The chat of the calls that are up. Nothing of it is saved. */
import { create } from 'zustand';
import type { Call } from '../call/call';
import { partnerOf } from '../call/state';
import type { Party } from '../sip/address';
import { sendText } from '../sip/instant-message';

export interface ChatLine {
  id: number;
  /** The call's other side, or its conference. */
  partner: string;
  /** Absent on our own. */
  author?: Party;
  text: string;
  at: number;
  status: 'unread' | 'read' | 'sending' | 'sent' | 'failed';
}

const MAX_LINES = 500;
let ids = 0;

export const useChat = create<{ lines: readonly ChatLine[] }>(() => ({ lines: [] }));

function add(call: Call, line: Pick<ChatLine, 'author' | 'text' | 'status'>): number {
  const added = { ...line, id: ++ids, partner: partnerOf(call.state), at: Date.now() };
  useChat.setState(({ lines }) => ({ lines: [...lines.slice(1 - MAX_LINES), added] }));
  return added.id;
}

function mark(which: (line: ChatLine) => boolean, status: ChatLine['status']): void {
  const { lines } = useChat.getState();
  if (lines.some(which))
    useChat.setState({ lines: lines.map((line) => (which(line) ? { ...line, status } : line)) });
}

export function hearChat(call: Call, author: Party, text: string): void {
  add(call, { author, text, status: 'unread' });
}

export async function sendChat(call: Call, text: string): Promise<void> {
  const id = add(call, { text, status: 'sending' });
  const sent = await sendText(call.session.dialog, text);
  mark((line) => line.id === id, sent ? 'sent' : 'failed');
}

export const markRead = (partner: string): void =>
  mark((line) => line.partner === partner && line.status === 'unread', 'read');

export const forgetChat = (): void => useChat.setState({ lines: [] });
