import type { EndCause } from '../../call/state';
import { HEIGHT, SCREENS } from '../../store/url-parameters';
import { meeting } from './de-meeting';
import type { text as english } from './en';

const NUMBERS = ['null', 'eins', 'zwei', 'drei', 'vier', 'fünf', 'sechs'];
/** `one` comes with its article, which depends on gender and case. */
const count = (n: number, one: string, many: string) => (n === 1 ? one : `${NUMBERS[n] ?? n} ${many}`);
const screenCount = (n: number) => count(n, 'ein Bildschirm', 'Bildschirme');

function ended(cause: EndCause, name: string, conference: boolean): string | null {
  switch (cause.type) {
    case 'removed':
      return 'Die Moderation hat Sie aus der Konferenz entfernt.';
    case 'locked':
      return 'Die Konferenz ist gesperrt. Bitten Sie die Moderation um Einlass.';
    case 'turned-away':
      return 'Die Moderation hat Sie nicht eingelassen.';
    case 'ended-for-all':
      return 'Die Konferenz wurde für alle beendet.';
    case 'replaced':
      return null;
    case 'hung-up':
      if (cause.by !== 'remote') return null;
      return conference ? 'Die Konferenz ist beendet.' : `${name} hat aufgelegt.`;
    case 'cancelled':
      return cause.by === 'remote' ? `Sie haben einen Anruf von ${name} verpasst.` : null;
    case 'declined':
      return cause.by === 'remote' ? `${name} hat den Anruf abgelehnt.` : null;
    case 'answered-elsewhere':
      return `Der Anruf von ${name} wurde auf einem anderen Gerät angenommen.`;
    case 'busy':
      return `Bei ${name} ist besetzt. Versuchen Sie es später.`;
    case 'offline':
      return `${name} ist nicht online. Prüfen Sie die Adresse oder senden Sie Ihren Link.`;
    case 'no-answer':
      return `${name} hat nicht angenommen. Versuchen Sie es später.`;
    case 'forbidden':
      return `Sie dürfen ${name} nicht anrufen. Wenden Sie sich an Ihre Administration.`;
    case 'too-large':
      return 'Der Server hat den Anruf als zu groß abgewiesen. Bitten Sie Ihre Administration, größere Nachrichten zuzulassen.';
    case 'refused':
      return `Der Anruf bei ${name} kam nicht zustande. Versuchen Sie es gleich noch einmal.`;
    case 'incompatible':
      return `Ein Gespräch mit ${name} ist nicht möglich: ${cause.detail}.`;
    case 'connection-lost':
      return `Die Verbindung zu ${name} ist abgebrochen. Prüfen Sie Ihr Netz und rufen Sie noch einmal an.`;
    case 'media-failed':
      return `Bild und Ton haben ${name} nicht erreicht. Vielleicht stört eine Firewall; versuchen Sie ein anderes Netz.`;
  }
}

export const main: typeof english = {
  app: 'Triptych',
  dismiss: 'Ausblenden',
  close: 'Schließen',
  notLoaded: 'Dieser Teil der App konnte nicht geladen werden. Laden Sie die Seite nach dem Gespräch neu.',
  meeting,
  share: {
    live: 'Sie teilen Ihren Bildschirm',
    asking: 'Präsentation wird angefragt…',
    waitingFor: (name) => `Warten, bis ${name} fertig präsentiert hat`,
  },
  home: {
    title: 'Von Raum zu Raum',
    name: 'Ihr Name',
    namePlaceholder: 'Eine Person oder ein Raum',
    room: 'Ihr Raum',
    rooms: { single: 'Einfach', dual: 'Zweifach', triple: 'Dreifach' },
    roomHint: (cameras, screens) =>
      `Sie senden mit ${count(cameras, 'einer Kamera', 'Kameras')} und sehen auf ${count(screens, 'einem Bildschirm', 'Bildschirmen')} zu.`,
    callee: 'Wen anrufen?',
    calleePlaceholder: 'Name oder Adresse',
    call: 'Anrufen',
    newConference: 'Neue Konferenz',
    anonymous: 'Meinen Namen und meine Adresse beim Wählen verbergen',
    addressFaults: {
      empty: 'Geben Sie ein, wen Sie anrufen möchten.',
      malformed: 'Das ist keine Adresse. Gültig sind etwa bob oder bob@example.org.',
    },
    demo: 'Demoraum öffnen',
    checkup: 'Techniktest',
    recent: {
      title: 'Zuletzt',
      clear: 'Leeren',
      ways: { out: 'Gewählt', in: 'Erhalten', missed: 'Verpasst' },
    },
    demoHint: 'Drei Bildschirme, ganz ohne Kamera',
    demoName: 'Raum am See',
    secondTab: 'Zweiten Tab öffnen',
    secondTabHint: 'Als jemand anderes hier klingeln',
    secondName: 'Raum nebenan',
  },
  account: {
    address: 'Ihre Adresse',
    copy: 'Link kopieren',
    copied: 'Link kopiert',
    copyByHand: 'Kopieren Sie diesen Link und senden Sie ihn allen, die Sie anrufen sollen',
    states: { offline: 'Offline', registering: 'Verbinden…', registered: 'Online', failed: 'Offline' },
    failures: {
      unreachable: 'Der Server ist nicht erreichbar. Neuer Versuch läuft…',
      refused:
        'Der Server nimmt diese Adresse nicht an. Versuchen Sie einen anderen Namen, oder fragen Sie Ihre Administration.',
      'no-config':
        'Diese Website hat keine brauchbare config.json. Tragen Sie unter „Einstellungen“ einen SIP-Server ein.',
    },
    delayed:
      'Der Server ist ausgelastet oder hat von hier zu viele falsche Passwörter erhalten. Gleich folgt ein neuer Versuch…',
    settings: 'Einstellungen',
    signOut: 'Abmelden',
  },
  devices: {
    self: 'Ihr eigenes Bild',
    level: 'Mikrofonpegel',
    retry: 'Erneut versuchen',
    cameraOff: 'Ihre Kamera ist aus',
    noPicture: 'Keine Kamera',
    opening: 'Ihre Kamera startet. Erlauben Sie den Zugriff, wenn der Browser fragt.',
    fewer: (open, wanted, busy) =>
      `${open} von ${wanted} Kameras in Betrieb. ${busy ? 'Schließen Sie die App, die eine weitere belegt.' : 'Schließen Sie weitere an, oder wählen Sie einen kleineren Raum.'}`,
    camera: {
      denied:
        'Die Kamera ist blockiert, die anderen sehen Sie also nicht. Sie können sie in der Adressleiste freigeben.',
      missing: 'Keine Kamera gefunden. Sie können trotzdem teilnehmen und zusehen.',
      busy: 'Eine andere App belegt die Kamera. Schließen Sie sie, oder nehmen Sie ohne Bild teil.',
      insecure:
        'Der Browser gibt die Kamera nur https-Seiten frei. Sie können trotzdem teilnehmen und zusehen.',
    },
    microphone: {
      denied:
        'Das Mikrofon ist blockiert, die anderen hören Sie also nicht. Sie können es in der Adressleiste freigeben.',
      missing: 'Kein Mikrofon gefunden. Sie können trotzdem teilnehmen und zuhören.',
      busy: 'Eine andere App belegt das Mikrofon. Schließen Sie sie, oder hören Sie nur zu.',
      insecure:
        'Der Browser gibt das Mikrofon nur https-Seiten frei. Sie können trotzdem teilnehmen und zuhören.',
    },
    both: {
      denied:
        'Kamera und Mikrofon sind blockiert. Geben Sie beide in der Adressleiste frei, oder sehen und hören Sie nur zu.',
      missing: 'Weder Kamera noch Mikrofon gefunden. Sie können trotzdem zusehen und zuhören.',
      busy: 'Eine andere App belegt Kamera und Mikrofon. Schließen Sie sie, oder sehen und hören Sie nur zu.',
      insecure:
        'Der Browser gibt Kamera und Mikrofon nur https-Seiten frei. Sie können trotzdem zusehen und zuhören.',
    },
  },
  controls: {
    label: 'Steuerung',
    mute: 'Mikrofon aus',
    unmute: 'Mikrofon an',
    cameraOff: 'Kamera aus',
    cameraOn: 'Kamera an',
    views: 'Ansichten',
    share: 'Präsentieren',
    stopSharing: 'Teilen beenden',
    participants: 'Teilnehmende',
    addSomeone: 'Dazuholen',
    join: 'Teilnehmen',
    hangUp: 'Auflegen',
    answer: 'Annehmen',
    decline: 'Ablehnen',
    sound: 'Ton einschalten',
  },
  call: {
    preparing: 'Wird vorbereitet…',
    calling: 'Anruf läuft…',
    alerting: 'Es klingelt…',
    queued: 'Warten, bis die Moderation Sie einlässt…',
    connected: (name) => `Im Gespräch mit ${name}`,
    incoming: 'ruft Sie an',
    incomingTitle: (name) => `${name} ruft an`,
    answering: 'Verbinden…',
    awaitingPicture: 'Warten auf das Bild…',
    noVideo: 'Kein Video',
    picture: (name) => `Video von ${name}`,
  },
  picker: {
    title: 'Was möchten Sie sehen?',
    nobody: 'Eine Auswahl gibt es erst, wenn noch jemand ein Bild sendet.',
    unnamed: 'Anderer Standort',
    previous: 'Wer zuvor sprach',
    speakers: (screens) => `Wer spricht, ${screenCount(screens)}`,
    plan: (name) => `${name}, von oben gesehen`,
    automatic: 'Automatisch',
    automaticHint: (screens) => `Passt am besten zu ${count(screens, 'einem Bildschirm', 'Bildschirmen')}`,
    none: (name) => `${name} bietet keine Ansichten zur Wahl an.`,
    room: (screens) => `Ganzer Raum, ${screenCount(screens)}`,
    camera: (place) =>
      ({ left: 'Kamera links', centre: 'Kamera Mitte', right: 'Kamera rechts', only: 'Kamera' })[place],
    kinds: {
      overview: 'Ganzer Raum, ein Bildschirm',
      switched: 'Wer spricht',
      composed: 'Wer spricht, mit Kleinbildern',
      presentation: 'Folien',
    },
  },
  notices: {
    ended,
    problems: {
      'offer-too-large':
        'Der Server hat die weiteren Kameras abgewiesen, weil die Nachricht zu groß war. Das Gespräch läuft ohne sie weiter.',
      'hold-refused': 'Die Gegenseite hat das Halten abgelehnt. Das Gespräch läuft unverändert weiter.',
      'offer-refused': 'Die Gegenseite hat eine Änderung abgelehnt. Das Gespräch läuft unverändert weiter.',
      'bad-description':
        'Die Gegenseite hat eine unbrauchbare Änderung gesendet. Das Gespräch läuft unverändert weiter.',
      clue: 'Die beiden Räume haben sich nicht ganz verstanden, daher fehlen vielleicht Ansichten.',
    },
    badParameter: (name, value, expected) =>
      `„${name}=${value}“ im Link wurde ignoriert. Erwartet: ${expected}.`,
    expected: {
      user: 'Buchstaben und Ziffern, ohne Leerzeichen und @',
      name: 'ein Name',
      call: 'eine Adresse',
      guest: 'der Schlüssel, genau wie Sie ihn erhalten haben',
      room: 'single, dual oder triple',
      screens: `eine ganze Zahl von ${SCREENS.min} bis ${SCREENS.max}`,
      height: `eine ganze Zahl von ${HEIGHT.min} bis ${HEIGHT.max}`,
      demo: '1 oder 0',
    },
    settings: {
      damaged:
        'Ihre gespeicherten Einstellungen waren nicht lesbar. Wenn Sie neue speichern, bleibt eine Kopie erhalten.',
      newer:
        'Ihre Einstellungen stammen von einem neueren Triptych. Sie bleiben erhalten, und Änderungen hier werden nicht gespeichert.',
      unavailable:
        'Dieser Browser lässt Triptych keine Einstellungen speichern. Sie gelten nur für diesen Besuch.',
    },
    'not-registered':
      'Sie sind offline, daher kam der Anruf nicht zustande. Versuchen Sie es, sobald Sie online sind.',
    'demo-unavailable':
      'Der Demoraum konnte sich nicht anmelden. Er braucht einen Server, der Gäste zulässt.',
    'no-conferences': 'Dieser Server bietet keine Konferenzen an. Wenden Sie sich an Ihre Administration.',
    'share-failed':
      'Ihr Bildschirm ließ sich nicht teilen. Prüfen Sie, ob das System diesem Browser Bildschirmaufnahmen erlaubt.',
    'no-webrtc': 'In diesem Browser ist WebRTC abgeschaltet, daher sind keine Anrufe möglich.',
  },
};
