import { recall, remember } from '../storage';

export const LOCALES = { en: 'English', es: 'Español' };
export type Locale = keyof typeof LOCALES;

const isLocale = (code: string | undefined): code is Locale =>
  code !== undefined && code in LOCALES;
const wanted = [recall<string>('locale'), ...navigator.languages.map((tag) => tag.slice(0, 2))];

class Choice {
  #preferred: Locale = $state(wanted.find(isLocale) ?? 'en');
  /** Set while a part that has only an English catalogue is shown. */
  isEnglishOnly = $state(false);

  get current(): Locale {
    return this.isEnglishOnly ? 'en' : this.#preferred;
  }

  set current(code: Locale) {
    this.#preferred = code;
    remember('locale', code);
  }
}

export const locale = new Choice();

/** A catalogue that reads from the current language's. */
export function localized<Catalogue extends object>(all: Record<Locale, Catalogue>): Catalogue {
  return new Proxy(all.en, { get: (_, key) => all[locale.current][key as keyof Catalogue] });
}
