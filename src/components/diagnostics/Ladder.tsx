import { memo, useEffect, useRef, useState } from 'react';
import { textOf, titleOf } from '../../store/diagnostics/messages';
import type { Traced } from '../../store/trace';
import { diagnosticsText as words } from '../text/en-diagnostics';

const PROTOCOLS = ['SIP', 'CLUE', 'BFCP'] as const;
const CLOCK = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

/** XML comes on one line. */
const readable = (text: string): string => text.replace(/>(?=<)/g, '>\n');

const Rung = memo(function Rung({ message }: { message: Traced }) {
  const [open, setOpen] = useState(false);
  const { protocol, way, at } = message;
  return (
    <details data-message={protocol} data-way={way} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <time className="quiet">{CLOCK.format(at)}</time>
        <span className="arrow clipped">
          <span className="unseen">
            {words.ways[way]} {protocol}{' '}
          </span>
          {titleOf(message)}
        </span>
      </summary>
      {open && <pre>{readable(textOf(message))}</pre>}
    </details>
  );
});

/** One line of life for this site, and one for the other end of each protocol. */
export function Ladder({ messages }: { messages: readonly Traced[] }) {
  const ladder = useRef<HTMLDivElement>(null);
  useEffect(() => void ladder.current?.scrollIntoView({ block: 'end' }), []);
  return (
    <div ref={ladder} className="ladder small">
      <div className="ladder-heads">
        <strong>{words.self}</strong>
        {PROTOCOLS.map((protocol) => (
          <strong key={protocol} data-protocol={protocol}>
            {protocol}
            <span className="quiet">{words.ends[protocol]}</span>
          </strong>
        ))}
      </div>
      {messages.map((message) => (
        <Rung key={message.id} message={message} />
      ))}
    </div>
  );
}
