import { useId, useState, type SubmitEvent } from 'react';
import { saveSettings } from '../../store/settings';
import { account } from '../text/en-account';
import { LANGUAGES, savedLanguage, type Language, type LanguageSettings } from '../text/language';

const words = account.language;
/** Each in its own language, so that it can be found on a page that one cannot read. */
const NAMES: Record<Language, string> = { en: 'English', de: 'Deutsch' };

export function LanguageForm() {
  const id = useId();
  const [choice, setChoice] = useState<string>(
    () => LANGUAGES.find((known) => known === savedLanguage()) ?? '',
  );

  function submit(event: SubmitEvent) {
    event.preventDefault();
    const change: LanguageSettings = { language: choice || undefined };
    const url = new URL(location.href);
    // A link's language would go before the choice. Where nothing can be saved, the link carries the choice.
    if (saveSettings(() => localStorage, change) || !choice) url.searchParams.delete('lang');
    else url.searchParams.set('lang', choice);
    history.replaceState(null, '', url);
    location.reload();
  }

  return (
    <form className="language-form" onSubmit={submit}>
      <section>
        <h2 id={id}>{words.label}</h2>
        <div className="field-row">
          <select
            className="input"
            aria-labelledby={id}
            value={choice}
            onChange={({ target }) => setChoice(target.value)}
          >
            <option value="">{words.automatic}</option>
            {LANGUAGES.map((language) => (
              <option key={language} value={language} lang={language}>
                {NAMES[language]}
              </option>
            ))}
          </select>
          <button className="button">{words.apply}</button>
        </div>
        <p className="quiet small">{words.hint}</p>
      </section>
    </form>
  );
}
