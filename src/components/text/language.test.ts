import { afterEach, expect, test, vi } from 'vitest';
import { text } from './en';
import { loadLanguage, pickLanguage } from './language';

afterEach(() => vi.unstubAllGlobals());

test.each([
  [['de', 'en'], 'de'],
  [[null, undefined, 'fr', 'DE-at', 'en'], 'de'],
  [['en-US', 'de'], 'en'],
  [['dex', 7, 'fr'], 'en'],
])('the wishes %j give %s', (wishes, language) => {
  expect(pickLanguage(wishes)).toBe(language);
});

test('a saved choice translates the modules that are loaded, and those that come later', async () => {
  const documentElement = { lang: 'en' };
  vi.stubGlobal('document', { documentElement });
  vi.stubGlobal('location', { search: '?lang=fr' });
  vi.stubGlobal('navigator', { languages: ['en-GB'] });
  vi.stubGlobal('localStorage', { getItem: () => '{"version":1,"name":"Ann","language":"de"}' });
  const { home } = text;
  expect(home.call).toBe('Call');

  await loadLanguage();
  expect(documentElement.lang).toBe('de');
  expect(home.roomHint(1, 3)).toBe('Sie senden mit einer Kamera und sehen auf drei Bildschirmen zu.');
  const { placeName } = await import('./en-room');
  expect(placeName('camera', 0, 3)).toBe('Kamera links');
});
