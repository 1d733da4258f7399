// The current language of the pages.

import { readStored, writeStored } from '../storage';

export const LOCALES = { en: 'English', es: 'Español' };
export type Locale = keyof typeof LOCALES;

const isLocale = (code: string | undefined): code is Locale =>
  code !== undefined && code in LOCALES;
const wanted = [readStored<string>('locale'), ...navigator.languages.map((tag) => tag.slice(0, 2))];

class LocaleSetting {
  #preferred: Locale = $state(wanted.find(isLocale) ?? 'en');
  /** Set while an app that has only English text is shown. */
  isEnglishOnly = $state(false);

  get current(): Locale {
    return this.isEnglishOnly ? 'en' : this.#preferred;
  }

  set current(code: Locale) {
    this.#preferred = code;
    writeStored('locale', code);
  }
}

export const locale = new LocaleSetting();

/** An object whose fields always come from the text of the current language. */
export function localized<Catalogue extends object>(all: Record<Locale, Catalogue>): Catalogue {
  return new Proxy(all.en, { get: (_, key) => all[locale.current][key as keyof Catalogue] });
}
