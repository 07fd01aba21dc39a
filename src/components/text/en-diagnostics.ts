import { translated } from './language';

export const diagnosticsText = translated('diagnostics', {
  title: 'Diagnostics',
  tabs: { messages: 'Messages', map: 'Captures', streams: 'Streams' },
  export: 'Export',
  privacy: 'Credentials, chat and keypad digits are left out. Names and network addresses are not.',
  noCall: 'There is something to see here during a call.',
  measuring: 'Measuring…',
  self: 'This site',
  ends: { SIP: 'Server', CLUE: 'Far site', BFCP: 'Floor control' },
  ways: { in: 'received', out: 'sent' },
  columns: { capture: 'Capture', encoding: 'Encoding', line: 'M-line', direction: 'Direction' },
  unconfigured: 'not configured',
  rate: (kilobits: number, loss: string) => `${kilobits} kbit/s, ${loss}% lost`,
});
