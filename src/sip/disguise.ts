/**
 * JsSIP's grammar drops a whole message over a tel URI in To, From or the request line, or over a field that
 * it reads more strictly than devices write it. Such parts pass through it in disguise.
 */

const PREFIX = 'x-unparsed-';
const UNPARSED = new Map([
  ['refer-to', 'refer-to'],
  ['r', 'refer-to'],
  ['replaces', 'replaces'],
  ['event', 'event'],
  ['o', 'event'],
  ['session-expires', 'session-expires'],
  ['x', 'session-expires'],
  // It keeps only the last of several challenges.
  ['www-authenticate', 'www-authenticate'],
  ['proxy-authenticate', 'proxy-authenticate'],
]);

function changeHead(message: string, change: (head: string) => string): string {
  const end = message.indexOf('\r\n\r\n');
  return end < 0 ? message : change(message.slice(0, end)) + message.slice(end);
}

const hide = (tel: string): string =>
  `sip:${Array.from(tel, (char) => char.charCodeAt(0).toString(16)).join('')}@tel.invalid`;

export function disguise(message: string): string {
  return changeHead(message, (head) =>
    head
      .replace(/^([A-Z]+ )(tel:[!-~]+)/, (_, method: string, tel: string) => method + hide(tel))
      .replace(/^(?:to|t|from|f)\s*:.*/gim, (row) =>
        row.replace(/(?<=<)tel:[!-;=?-~]+(?=>)|(?=tel:)(?<=^\w+\s*:\s*)tel:[!-:]+/i, hide),
      )
      .replace(/^([\w-]+)[ \t]*:/gm, (row, name: string) => {
        const full = UNPARSED.get(name.toLowerCase());
        return full ? `${PREFIX}${full}:` : row;
      }),
  );
}

/** Undoes the disguise of tel URIs. */
export function reveal(text: string): string {
  return text.replace(/sip:((?:[0-9a-f]{2})+)@tel\.invalid/g, (_, hex: string) =>
    hex.replace(/../g, (code) => String.fromCharCode(parseInt(code, 16))).replace(/[^!-~]/g, ''),
  );
}

export const revealHead = (message: string): string => changeHead(message, reveal);

/** The name under which JsSIP keeps a header field. */
export function disguisedName(name: string): string {
  return UNPARSED.has(name) ? PREFIX + name : name;
}
