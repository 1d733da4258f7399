import type { Api } from '$lib/api/types';

type Language = Api['LanguageView'];

/** Some signatures take time in the square of the text's length, and this runs at every key. */
const CHARS_READ = 16_000;
/** Other languages' text can match these two signatures, so they are tried last. */
const LOOSE = ['c', 'python3'];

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
  const fitting = languages.filter((it) => matches(it.signature, text.slice(0, CHARS_READ)));
  return (
    fitting.find((it) => !LOOSE.includes(it.id)) ??
    fitting[0] ??
    (languages.length === 1 ? languages[0] : undefined)
  );
}

/** Nothing, unless the names point to one language. The server then looks into the files. */
export function guessByNames(languages: Language[], names: string[]): Language | undefined {
  const fitting = languages.filter((it) =>
    it.extensions.some((end) => names.some((name) => name.endsWith(`.${end}`))),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}
