import type { callText as english } from './en-call';

export const call: typeof english = {
  hold: 'Halten',
  resume: 'Fortsetzen',
  more: 'Mehr',
  back: 'Zurück',
  paused: {
    local: (name) => ({
      title: `${name} wird gehalten`,
      hint: 'Niemand sieht oder hört Sie, bis Sie „Fortsetzen“ drücken.',
    }),
    away: {
      title: 'Sie sind kurz weg',
      hint: 'Die Konferenz läuft weiter. Niemand sieht oder hört Sie, bis Sie „Fortsetzen“ drücken.',
    },
    remote: (name) => ({
      title: `${name} hält das Gespräch`,
      hint: 'Das Bild kommt von selbst wieder, sobald es weitergeht.',
    }),
    both: (name) => ({
      title: 'Sie halten beide das Gespräch',
      hint: `Es geht weiter, sobald Sie und ${name} es fortsetzen.`,
    }),
    lost: {
      title: 'Verbindung wird wiederhergestellt…',
      hint: 'Bild und Ton wurden unterbrochen. Bleiben Sie hier, beides kommt von selbst wieder.',
    },
  },
  serverLost: 'Die Verbindung zum Server wird wiederhergestellt. Ihr Gespräch läuft weiter.',
  holding: 'Gespräch wird gehalten…',
  resuming: 'Gespräch wird fortgesetzt…',
  second: {
    label: 'Ihr anderes Gespräch',
    held: 'Gehalten',
    waiting: 'ruft an. Wenn Sie annehmen, wird dieses Gespräch gehalten.',
    swap: 'Wechseln',
    merge: 'Zusammenführen',
    connect: 'Verbinden',
    connectHint: (held, shown) => `${held} mit ${shown} verbinden und auflegen`,
    end: (name) => `${name} trennen`,
  },
  keypad: { item: 'Tastenfeld', hint: 'Für Menüs und PINs', sent: 'Gesendete Tasten' },
  dial: {
    item: 'Jemand anderen anwählen',
    hint: 'Dieses Gespräch wird gehalten',
    label: 'Wen anwählen?',
    action: 'Wählen',
  },
  transfer: {
    item: 'An jemanden weiterleiten',
    hint: 'Sie gehen, sobald dort jemand annimmt',
    label: 'An wen weiterleiten?',
    action: 'Jetzt weiterleiten',
  },
  display: {
    item: 'Video an ein Display senden',
    hint: 'Der Ton bleibt hier',
    label: 'Adresse des Displays',
    action: 'Video senden',
    release: 'Video am Display beenden',
    takeBack: 'Video zurückholen',
    asking: (name) => `Warten, bis ${name} annimmt…`,
    showing: (name) => `Ihr Video läuft auf ${name}`,
    released: () => 'Dieses Gespräch hat nur Ton',
  },
  clueOff: { item: 'Nur ein Bild verwenden', hint: 'Eine Kamera je Richtung, für ein langsames Netz' },
  clueOn: { item: 'Alle Kameras und Bildschirme verwenden', hint: 'Soweit die Gegenseite das kann' },
  add: {
    video: { item: 'Video hinzufügen', hint: 'Dieses Gespräch hat gerade kein Bild' },
    audio: { item: 'Ton hinzufügen', hint: 'Dieses Gespräch hat gerade keinen Ton' },
  },
  rejoin: 'Wieder teilnehmen',
  rejoinHint: 'Hier waren Sie, bevor die Seite neu geladen wurde.',
};
