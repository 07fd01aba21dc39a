import type { diagnosticsText as english } from './en-diagnostics';

export const diagnostics: typeof english = {
  title: 'Diagnose',
  tabs: { messages: 'Nachrichten', map: 'Captures', streams: 'Ströme' },
  export: 'Exportieren',
  privacy: 'Zugangsdaten, Chat und gewählte Ziffern fehlen hier. Namen und Netzadressen nicht.',
  noCall: 'Hier gibt es während eines Gesprächs etwas zu sehen.',
  measuring: 'Messung läuft…',
  self: 'Dieser Raum',
  ends: { SIP: 'Server', CLUE: 'Gegenseite', BFCP: 'Vortragsrecht' },
  ways: { in: 'empfangen', out: 'gesendet' },
  columns: { capture: 'Capture', encoding: 'Encoding', line: 'M-Zeile', direction: 'Richtung' },
  unconfigured: 'nicht konfiguriert',
  rate: (kilobits, loss) => `${kilobits} kbit/s, ${loss.replace('.', ',')} % verloren`,
};
