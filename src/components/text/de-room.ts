import type { Role } from '../../media/rig';
import type { roomText as english } from './en-room';

const NOUNS: Record<Role, string> = {
  camera: 'Kamera',
  overview: 'Übersichtskamera',
  document: 'Dokumentenkamera',
  microphone: 'Mikrofon',
};

function place(role: Role, index: number, count: number): string {
  if (count < 2) return NOUNS[role];
  return `${NOUNS[role]} ${index === 0 ? 'links' : index === count - 1 ? 'rechts' : 'Mitte'}`;
}

export const room: typeof english = {
  place,
  title: 'Raum einrichten',
  intro:
    'Längen sind in Millimetern. Links und rechts gelten aus Sicht der Kameras, von der Mitte der Bildschirmwand aus.',
  save: 'Raum speichern',
  close: 'Schließen',
  discard: 'Änderungen verwerfen',
  import: 'Importieren',
  export: 'Exportieren',
  forget: 'Raum löschen',
  saved: 'Der Raum ist gespeichert.',
  forgotten: 'Der gespeicherte Raum ist gelöscht. Speichern Sie diesen, um ihn zurückzuholen.',
  unsaved: 'Es gibt ungespeicherte Änderungen.',
  imported: (file) => `${file} ist importiert. Prüfen Sie den Raum und speichern Sie ihn dann.`,
  refused: (file, why) => `${file} wurde nicht importiert: ${why}. Der Raum ist unverändert.`,
  invalid: (why) => `Der Raum ist noch nicht verwendbar: ${why}.`,
  noStorage:
    'Dieser Browser lässt Triptych den Raum nicht speichern. Exportieren Sie ihn, um ihn zu behalten.',
  unreadable: (why) =>
    `Der gespeicherte Raum ist nicht lesbar: ${why}. Wenn Sie einen anderen speichern, bleibt eine Kopie erhalten.`,
  overridden: 'Der Link dieser Seite nennt eine Raumgröße. Sie hat Vorrang vor dem gespeicherten Raum.',
  adopted: 'Dieser Raum kommt vom Server und wird beim nächsten Start darauf zurückgesetzt.',
  plan: 'Grundriss des Raums',
  planHint: 'Ziehen Sie Kameras, Mikrofone und Personen, oder bewegen Sie sie mit den Pfeiltasten.',
  sections: {
    room: 'Raum',
    cameras: 'Kameras',
    microphones: 'Ton',
    screens: 'Bildschirme',
    people: 'Personen',
    exclusive: 'Nicht gleichzeitig sendbar',
  },
  fields: {
    name: 'Name',
    roomName: 'Raumname',
    language: 'Sprache',
    width: 'Breite',
    depth: 'Tiefe',
    eyeHeight: 'Augenhöhe im Sitzen',
    height: 'Höhe',
    bezel: 'Rahmen',
    bottom: 'Über dem Boden',
    x: 'Seitlich',
    y: 'Ab Bildschirm',
    z: 'Höhe',
    left: 'Linker Rand',
    right: 'Rechter Rand',
    lower: 'Unterer Rand',
    top: 'Oberer Rand',
    distance: 'Abstand',
    role: 'Rolle',
    pattern: 'Charakteristik',
    device: 'Gerät',
  },
  measurements: 'Position und Erfassungsbereich',
  screen: (index) => `Bildschirm ${index + 1}`,
  person: (index) => `Person ${index + 1}`,
  add: (what) => `${what} hinzufügen`,
  remove: (what) => `${what} entfernen`,
  nouns: { screen: 'Bildschirm', person: 'Person' },
  unknownPattern: 'Unbekannt',
  exclusiveHint:
    'Markieren Sie zwei Kameras, die nicht gleichzeitig laufen können, etwa zwei Ausschnitte eines Objektivs.',
  pair: (a, b) => `${a} und ${b}`,
  camera: (name, cameras) =>
    name === 'overview' || name === 'document'
      ? NOUNS[name]
      : place('camera', Number(name.at(-1)) - 1, cameras),
  devices: {
    label: 'Geräte',
    speaker: 'Lautsprecher',
    automatic: 'Automatisch',
    unnamed: (index) => `Gerät ${index + 1}`,
    unplugged: (label) => `${label} (nicht angeschlossen)`,
    showDocument: 'Dokumentenkamera zeigen',
    level: (name) => `Pegel: ${name}`,
    shortfalls: {
      denied: 'Vom Browser blockiert',
      missing: 'Nicht angeschlossen',
      busy: 'Von einer anderen App belegt',
      insecure: 'Braucht eine https-Seite',
    },
  },
};
