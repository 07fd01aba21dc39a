import type { kiosk as english } from './en-kiosk';

export const kiosk: typeof english = {
  start: {
    title: 'Diesen Bildschirm zum Raum machen',
    lead: 'Sie werden nur einmal gefragt. Danach betreibt dieser Browser den Raum von selbst, sobald er diese Seite öffnet.',
    button: 'Raum starten',
    address: (user) => `Dieser Raum ist dann als „${user}“ erreichbar.`,
    unheard: 'Der Server hat sich noch nicht gemeldet. Bis dahin fragt der Raum, bevor er annimmt.',
  },
  faults: {
    damaged:
      'Die gespeicherten Kiosk-Einstellungen sind nicht lesbar. Der Start des Raums bewahrt eine Kopie auf und beginnt neu.',
    newer:
      'Die Kiosk-Einstellungen stammen von einer neueren Version. Sie bleiben erhalten, und Änderungen gelten bis zum Neuladen.',
    unavailable: 'Dieser Browser lässt den Raum keine Einstellungen speichern. Sie gelten bis zum Neuladen.',
  },
  form: {
    name: 'Raumname',
    policy: 'Von selbst annehmen',
    policies: { anyone: 'Alle', list: 'Nach Liste', ask: 'Immer fragen' },
    effects: {
      anyone: 'Wer anruft, sieht und hört diesen Raum sofort, ohne dass jemand etwas drückt.',
      list: 'Wer auf der Liste steht, sieht und hört diesen Raum sofort. Bei allen anderen klingelt es.',
      ask: 'Es klingelt, und niemand sieht oder hört den Raum, bis hier jemand annimmt.',
    },
    allow: 'Wer auf der Liste steht',
    allowHint: 'ann, bob@example.org, meet-weekly',
    muted: 'Jedes Gespräch stumm beginnen',
    conference: 'Ständige Konferenz (optional)',
    conferenceHint: 'meet-lobby',
    conferenceEffect: 'Der Raum bleibt in dieser Konferenz, und wer ihr beitritt, sieht den Raum.',
    managed: 'Ausgegraute Einstellungen kommen vom Server.',
    badAddress: (entry) => `„${entry}“ ist keine Adresse. Gültig sind etwa bob oder bob@example.org.`,
  },
  idle: {
    callAt: 'Dieser Raum ist erreichbar unter',
    scan: 'Scannen und anrufen',
    qr: (address) => `QR-Code, um ${address} anzurufen`,
    policies: { anyone: 'Nimmt von selbst an', list: 'Nimmt bekannte Anrufer an', ask: 'Klingelt zuerst' },
    cameras: (open, wanted) =>
      open < wanted
        ? `${open} von ${wanted} Kameras`
        : open === 1
          ? 'Kamera bereit'
          : `${open} Kameras bereit`,
    microphone: { ready: 'Mikrofon bereit', muted: 'Beginnt stumm', missing: 'Kein Mikrofon' },
    health: 'Zustand des Raums',
    returning: (conference) => `Gleich geht es zurück zu ${conference}.`,
    joinNow: 'Jetzt teilnehmen',
    otherLink: 'Diese Seite wurde mit dem Link eines anderen Raums geöffnet. Er wurde nicht übernommen.',
    review: 'Link prüfen',
    roomFault: (cause) => `Der Raumplan vom Server ist nicht verwendbar: ${cause}`,
  },
  live: {
    title: 'Live',
    sending: (camera, microphone) =>
      `Kamera ${camera ? 'an' : 'aus'} · Mikrofon ${microphone ? 'an' : 'aus'}`,
  },
  settings: {
    title: 'Einstellungen',
    save: 'Speichern',
    setup: 'Raum einrichten',
    monitors: 'Alle Monitore verwenden',
    newPin: 'Neue PIN (4 bis 12 Ziffern)',
    noPin: 'Ohne PIN können alle im Raum diese Einstellungen ändern.',
    removePin: 'PIN entfernen',
  },
  pin: {
    title: 'PIN eingeben',
    label: 'PIN',
    erase: 'Löschen',
    unlock: 'Entsperren',
    wrong: 'Diese PIN ist falsch.',
    unreachable:
      'Der Server prüft diese PIN, ist aber nicht erreichbar. Versuchen Sie es, wenn der Raum online ist.',
    wait: (seconds) => `Zu viele falsche PINs. Versuchen Sie es in ${seconds} Sekunden wieder.`,
  },
};
