import type { screensText as english } from './en-screens';

export const screens: typeof english = {
  control: 'Bildschirme',
  title: 'Ihre Bildschirme',
  spread: 'Alle Monitore verwenden',
  gather: 'Zurück in ein Fenster',
  identify: 'Nummern anzeigen',
  fullscreen: 'Vollbild',
  screen: (index) => `Bildschirm ${index + 1}`,
  popOut: (index) => `Bildschirm ${index + 1} abdocken`,
  byHand: 'Oder geben Sie einem Bildschirm ein eigenes Fenster und schieben Sie es selbst auf einen Monitor.',
  lifeSize: 'Lebensgröße',
  lifeSizeHint: 'Personen erscheinen so groß, wie sie sind, und auf Augenhöhe mit Ihnen.',
  faults: {
    unsupported:
      'Dieser Browser kann Fenster nicht auf Monitore verteilen. Docken Sie die Bildschirme stattdessen ab.',
    denied:
      'Der Browser darf keine Fenster verwalten. Erlauben Sie es in den Website-Einstellungen, oder docken Sie die Bildschirme ab.',
    single: 'Es ist nur ein Monitor angeschlossen. Ein weiterer wird verwendet, sobald Sie ihn anschließen.',
    blocked:
      'Der Browser hat ein Fenster blockiert. Drücken Sie noch einmal, oder erlauben Sie Pop-ups für diese Website.',
    fullscreen: 'Jedes Fenster braucht einen eigenen Klick. Drücken Sie auch in den anderen „Vollbild“.',
  },
  arrange: 'Selbst anordnen',
  arrangeHint: 'Ziehen Sie ein Bild auf einen Bildschirm, oder drücken Sie dessen Nummer.',
  put: (name, index) => `${name} auf Bildschirm ${index + 1}`,
};
