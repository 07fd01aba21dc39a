import type { checkupText as english } from './en-checkup';

export const checkup: typeof english = {
  names: { camera: 'Kamera', microphone: 'Mikrofon', speaker: 'Lautsprecher', network: 'Netz' },
  verdicts: { waiting: 'Noch nicht geprüft', passed: 'In Ordnung', failed: 'Bitte prüfen' },
  testing: 'Wird geprüft…',
  choose: 'Andere Geräte wählen',
  camera: {
    live: (height, frames) => `Das Bild ist in Ordnung: ${height}p mit ${frames} Bildern pro Sekunde.`,
    dark: 'Das Bild ist schwarz. Ist die Linse abgedeckt?',
    still: 'Es kommt kein Bild. Schließen Sie die Kamera neu an oder wählen Sie eine andere.',
  },
  microphone: {
    speak: 'Sagen Sie ein paar Worte.',
    heard: 'Sie sind zu hören.',
    silent: 'Es war nichts zu hören. Prüfen Sie den Schalter am Mikrofon oder wählen Sie ein anderes.',
    muted: 'Ihr Mikrofon ist aus. Schließen Sie dieses Fenster und schalten Sie es ein.',
  },
  speaker: {
    untried: 'Prüfen Sie, ob Sie die anderen hören werden.',
    playing: 'Hören Sie ein Läuten?',
    heard: 'Sie werden die anderen hören.',
    unheard: 'Stellen Sie lauter oder wählen Sie einen anderen Lautsprecher.',
    play: 'Ton abspielen',
    yes: 'Ich höre es',
    no: 'Ich höre nichts',
  },
  network: {
    direct: (ms) => `Bild und Ton kommen durch, in ${ms} ms hin und zurück.`,
    relayed: (ms) => `Bild und Ton kommen über ein Relais durch, in ${ms} ms hin und zurück.`,
    server: (ms) => `Der Server antwortet in ${ms} ms. Der Weg für Bild und Ton ließ sich nicht prüfen.`,
    slow: (ms) =>
      `Hin und zurück dauert es ${ms} ms; das werden Sie merken. Versuchen Sie ein Kabel oder ein anderes Netz.`,
    blocked:
      'Der Server antwortet, aber Bild und Ton kommen nicht durch. Vielleicht ist eine Firewall im Weg.',
    offline: 'Der Server ist nicht erreichbar. Prüfen Sie Ihr Netz.',
    again: 'Erneut prüfen',
    diagnostics: 'Diagnose',
  },
};
