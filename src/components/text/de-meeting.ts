import type { ReferFailure } from '../../call/meeting-state';
import type { News } from '../../store/notices';
import { conferenceName, type meeting as english } from './en-meeting';

function failure(reason: ReferFailure, name: string): string {
  return {
    busy: `Bei ${name} ist besetzt. Versuchen Sie es später.`,
    offline: `${name} ist nicht online. Prüfen Sie die Adresse oder senden Sie den Link.`,
    declined: `${name} hat die Einladung abgelehnt.`,
    'no-answer': `${name} hat nicht angenommen.`,
    forbidden: `${name} darf zu dieser Konferenz nicht eingeladen werden.`,
    cancelled: `Die Einladung an ${name} wurde zurückgezogen.`,
    failed: `${name} war nicht erreichbar. Versuchen Sie es gleich noch einmal.`,
  }[reason];
}

function because(reason: ReferFailure, who = 'die Gegenseite'): string {
  return {
    busy: `weil ${who} besetzt ist`,
    offline: `weil ${who} nicht online ist`,
    declined: `weil ${who} abgelehnt hat`,
    'no-answer': 'weil niemand angenommen hat',
    forbidden: 'weil das nicht erlaubt ist',
    cancelled: 'weil der Vorgang abgebrochen wurde',
    failed: `weil ${who} nicht verbunden werden konnte`,
  }[reason];
}

function news(item: News): string | null {
  switch (item.type) {
    case 'established':
      return 'Sie sind in der Konferenz.';
    case 'joined':
      return item.isSelf ? null : `${item.who.name} ist dazugekommen.`;
    case 'left':
      return item.isSelf ? null : `${item.who.name} ist gegangen.`;
    case 'on-hold':
      return item.isSelf ? 'Ihr Gespräch wird gehalten.' : `${item.who.name} ist kurz weg.`;
    case 'back':
      return item.isSelf ? 'Sie sind zurück.' : `${item.who.name} ist zurück.`;
    case 'invitation-failed':
      return failure(item.reason, item.who.name);
    case 'not-allowed':
      return {
        remove: 'Nur die Moderation kann jemanden entfernen.',
        end: 'Nur die Moderation kann die Konferenz für alle beenden.',
        cancel: 'Eine Einladung kann nur zurückziehen, wer sie gesendet hat oder moderiert.',
      }[item.action];
    case 'hand-raised':
      return `${item.who.name} meldet sich.`;
    case 'silenced':
      return 'Die Moderation hat Sie stummgeschaltet. Schalten Sie Ihr Mikrofon ein, wenn Sie sprechen möchten.';
    case 'floor-revoked':
      return 'Die Moderation hat Ihre Präsentation beendet.';
    case 'floor-denied':
      return 'Sie können gerade nicht präsentieren. Versuchen Sie es gleich noch einmal.';
    case 'bad-roster':
      return 'Die Teilnehmerliste war nicht lesbar und ist vielleicht veraltet.';
    case 'add-failed':
      return `Niemand wurde hinzugefügt, ${because(item.reason)}. Ihr Gespräch läuft weiter.`;
    case 'moved':
      return item.conference
        ? 'Ihr Gespräch ist jetzt eine Konferenz.'
        : `Sie sprechen jetzt mit ${item.to.name}.`;
    case 'transferred':
      return `Das Gespräch wurde an ${item.to.name} weitergeleitet.`;
    case 'transfer-failed':
      return `Das Gespräch wurde nicht weitergeleitet, ${because(item.reason)}.`;
    case 'display-failed':
      return item.reason === 'unsupported'
        ? 'Das Video dieses Gesprächs lässt sich nicht an ein Display senden.'
        : `Das Video bleibt, wo es ist, ${because(item.reason, 'das Display')}.`;
    case 'display-left':
      return 'Das Display hat das Gespräch verlassen. Das Video ist wieder hier.';
  }
}

export const meeting: typeof english = {
  news,
  untitled: 'Konferenz',
  title: (user) => conferenceName(user) ?? 'Konferenz',
  incoming: 'lädt Sie zu einer Konferenz ein',
  referral: (target) => `bittet Sie, an ${target} teilzunehmen`,
  alone: 'Außer Ihnen ist niemand hier',
  aloneHint: 'Senden Sie den anderen diesen Link, oder laden Sie sie unter „Teilnehmende“ ein.',
  awaiting: (names) => `Warten auf ${new Intl.ListFormat('de').format(names)}…`,
  layout: 'Anordnung',
  layouts: { speaker: 'Sprecher', gallery: 'Galerie' },
  pin: (name) => `${name} anheften`,
  unpin: (name) => `${name} lösen`,
  nameOnHold: (name) => `${name} (kurz weg)`,
  whomToInvite: 'Wen einladen?',
  invite: 'Einladen',
  cancelInvitation: (name) => `Einladung an ${name} zurückziehen`,
  remove: (name) => `${name} entfernen`,
  revoke: (name) => `Präsentation von ${name} beenden`,
  lowerHand: (name) => `Hand von ${name} senken`,
  silence: (name) => `${name} stummschalten`,
  letSpeak: (name) => `${name} sprechen lassen`,
  silenceAll: 'Alle anderen stummschalten',
  endForAll: 'Für alle beenden',
  endQuestion: 'Damit werden alle getrennt.',
  endConfirm: 'Konferenz beenden',
  keep: 'Zurück',
  addTitle: 'Zur Konferenz erweitern',
  whomToAdd: 'Wen hinzufügen?',
  add: 'Hinzufügen',
  addHint: (partner) => `${partner} bleibt dabei und wird nicht neu angerufen.`,
  adding: 'Wechsel in eine Konferenz…',
  marks: {
    self: 'Sie',
    host: 'Moderation',
    presenting: 'Präsentiert',
    queued: 'Möchte präsentieren',
    speaking: 'Spricht',
    hand: 'Meldet sich',
  },
  statuses: {
    pending: 'Eingeladen',
    'dialing-out': 'Wird angerufen…',
    'dialing-in': 'Tritt bei…',
    alerting: 'Es klingelt…',
    'on-hold': 'Kurz weg',
    connected: 'Verbunden',
    'muted-via-focus': 'Stummgeschaltet',
    disconnecting: 'Geht gerade…',
    disconnected: 'Gegangen',
  },
};
