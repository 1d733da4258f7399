// Guesses the language of a team's code, from its text or its files' names.

import type { Api } from '$lib/api/types';

type Language = Api['LanguageView'];

/** Some signatures take quadratic time, and the guess runs at every keystroke. */
const MAX_CHARS_READ = 16_000;

/** Signatures are in the syntax of Rust's `regex`, which writes its flags in front. */
function matches(signature: string, text: string): boolean {
  const [, flags = '', pattern = ''] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(signature) ?? [];
  try {
    return pattern !== '' && new RegExp(pattern, flags).test(text);
  } catch {
    return false;
  }
}

export function guessByText(languages: Language[], text: string): Language | undefined {
  const fitting = languages.filter((it) => matches(it.signature, text.slice(0, MAX_CHARS_READ)));
  return (
    fitting.find((it) => !it.loose_signature) ??
    fitting[0] ??
    (languages.length === 1 ? languages[0] : undefined)
  );
}

/** Undefined unless the names fit exactly one language. The server then guesses from the text. */
export function guessByNames(languages: Language[], names: string[]): Language | undefined {
  const fitting = languages.filter((it) =>
    it.extensions.some((end) => names.some((name) => name.endsWith(`.${end}`))),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

/**
 * Keeps one of each language and its variants, such as PyPy and CPython, which no guess can tell
 * apart: the one that the team used last, or else the first. `used` has the latest id first.
 */
export function withoutTwins(languages: Language[], used: string[]): Language[] {
  const family = (language: Language): string => language.variant_of ?? language.id;
  return languages.filter((language) => {
    const twins = languages.filter((it) => family(it) === family(language));
    return language.id === (used.find((id) => twins.some((it) => it.id === id)) ?? twins[0]?.id);
  });
}
