/** The browser's own way to write dates and times, unless that is in another language than the page. */
export function dateLocale(): string {
  const { locale } = new Intl.DateTimeFormat().resolvedOptions();
  const { lang } = document.documentElement;
  return locale.startsWith(lang) ? locale : lang;
}
