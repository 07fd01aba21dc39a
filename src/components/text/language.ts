import { loadSettings, type Settings } from '../../store/settings';
import type * as German from './german';

export const LANGUAGES = ['en', 'de'] as const;
export type Language = (typeof LANGUAGES)[number];

/** `language` is checked where it is read, so that one from a later release does not spoil the other settings. */
export type LanguageSettings = Settings & { language?: unknown };

/** The first wish that can be met. `de-AT` is German. */
export const pickLanguage = (wishes: unknown[]): Language =>
  wishes.flatMap((wish) =>
    LANGUAGES.filter((known) => known === String(wish).toLowerCase().split('-')[0]),
  )[0] ?? 'en';

export function savedLanguage(): unknown {
  const loaded = loadSettings(() => localStorage);
  const settings: LanguageSettings = loaded.ok ? loaded.settings : {};
  return settings.language;
}

type ModuleName = keyof typeof German;
const modules = new Map<ModuleName, object>();
let translation: Record<ModuleName, object> | undefined;

/** In place and at every depth, since a view may hold a part of a module from before the translation came. */
function overwrite(words: object, others: object): void {
  const target = words as Record<string, unknown>;
  for (const [key, value] of Object.entries(others) as [string, unknown][]) {
    if (value && typeof value === 'object') overwrite(target[key] as object, value);
    else target[key] = value;
  }
}

/** Makes a module's English words follow the page's language. `name` is its export in `german.ts`. */
export function translated<Words extends object>(name: ModuleName, english: Words): Words {
  modules.set(name, english);
  if (translation) overwrite(english, translation[name]);
  return english;
}

/** Runs once, before anything is shown. The page stays English if the translation does not arrive. */
export async function loadLanguage(): Promise<void> {
  const linked = new URLSearchParams(location.search).get('lang');
  if (pickLanguage([linked, savedLanguage(), ...navigator.languages]) === 'en') return;
  translation = await import('./german').catch(() => undefined);
  if (!translation) return;
  for (const [name, words] of modules) overwrite(words, translation[name]);
  document.documentElement.lang = 'de';
}
