import { MessageSquare, SendHorizontal } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { useShallow } from 'zustand/shallow';
import { partnerOf, type CallState } from '../../call/state';
import { MAX_CHAT_LENGTH } from '../../sip/instant-message';
import { markRead, useChat, type ChatLine } from '../../store/chat';
import { say } from '../../store/in-call';
import { toggleSide, usePanels } from '../../store/panels';
import { Control } from '../common/Control';
import { IconButton } from '../common/IconButton';
import { SidePanel } from '../common/SidePanel';
import { dateLocale } from '../text/dates';
import { callText } from '../text/en-call';
import './chat.css';

const PREVIEW_MS = 6000;
const LINK = /(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)])/;

function useLines(state: CallState): readonly ChatLine[] {
  const partner = partnerOf(state);
  return useChat(useShallow(({ lines }) => lines.filter((line) => line.partner === partner)));
}

const authorOf = ({ author }: ChatLine, { focus, remote }: CallState): string =>
  author ? (focus ? author : remote).name : callText.chat.you;

export function ChatControl({ state }: { state: CallState }) {
  const open = usePanels(({ side }) => side === 'chat');
  const unread = useLines(state).filter(({ status }) => status === 'unread').length;
  return (
    <Control
      icon={MessageSquare}
      label={callText.chat.title}
      aria-expanded={open}
      data-unread={unread || undefined}
      data-count={unread || undefined}
      onClick={() => toggleSide('chat')}
    />
  );
}

/** The latest message, for a moment, while the panel is closed. */
export function ChatPreview({ state }: { state: CallState }) {
  const latest = useLines(state).findLast(({ status }) => status === 'unread');
  const [expired, setExpired] = useState<ChatLine>();
  useEffect(() => {
    const timer = setTimeout(() => setExpired(latest), PREVIEW_MS);
    return () => clearTimeout(timer);
  }, [latest]);
  return (
    <div className="chat-preview small" role="status">
      {latest && latest !== expired && (
        <p key={latest.id}>
          <strong>{authorOf(latest, state)}</strong> {latest.text}
        </p>
      )}
    </div>
  );
}

function Words({ text }: { text: string }) {
  return text.split(LINK).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <a key={index} href={part} target="_blank" rel="noopener noreferrer">
        {part}
      </a>
    ),
  );
}

function Composer() {
  const [draft, setDraft] = useState('');
  const send = () => {
    if (draft.trim()) say(draft.trim());
    setDraft('');
  };
  return (
    <div className="composer">
      <textarea
        className="input"
        aria-label={callText.chat.message}
        placeholder={callText.chat.placeholder}
        maxLength={MAX_CHAT_LENGTH}
        rows={1}
        value={draft}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
          event.preventDefault();
          send();
        }}
      />
      <IconButton icon={SendHorizontal} label={callText.chat.send} onClick={send} />
    </div>
  );
}

export function ChatPanel({ state }: { state: CallState }) {
  const lines = useLines(state);
  const partner = partnerOf(state);
  const log = useRef<HTMLDivElement>(null);
  /** False while the person reads further up. */
  const following = useRef(true);
  useEffect(() => {
    markRead(partner);
    if (following.current || !lines.at(-1)?.author) log.current?.scrollTo(0, log.current.scrollHeight);
  }, [lines, partner]);
  const words = callText.chat;
  return (
    <SidePanel title={words.title}>
      <div
        ref={log}
        className="chat-log"
        role="log"
        aria-label={words.log}
        tabIndex={0}
        onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
          following.current = scrollHeight - scrollTop < clientHeight * 1.2;
        }}
      >
        {lines.length === 0 && <p className="quiet small">{words.empty}</p>}
        {lines.map((line) => (
          <div key={line.id} data-chat={line.status} data-author={line.author?.uri}>
            <p className="small">
              <strong>{authorOf(line, state)}</strong>{' '}
              <time className="quiet">
                {new Date(line.at).toLocaleTimeString(dateLocale(), { timeStyle: 'short' })}
              </time>
            </p>
            <p className="chat-text" dir="auto">
              <Words text={line.text} />
            </p>
            {line.status === 'failed' && <p className="error">{words.failed}</p>}
          </div>
        ))}
      </div>
      <Composer />
    </SidePanel>
  );
}
