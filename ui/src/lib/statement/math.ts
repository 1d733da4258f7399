// Typesets formulas with KaTeX, which is loaded only for statements that have any.

import katex from 'katex';
import 'katex/dist/katex.min.css';

/** Typesets each formula in place. A formula that KaTeX cannot parse stays as plain TeX. */
export function typeset(formulas: Iterable<HTMLElement>): void {
  // KaTeX sizes the arrow of its own \vec by a style attribute, which the security policy forbids.
  const macros = { '\\vec': '\\overrightarrow' };
  for (const formula of formulas) {
    katex.render(formula.textContent, formula, {
      displayMode: formula.classList.contains('display'),
      throwOnError: false,
      errorColor: 'inherit',
      strict: false,
      maxSize: 50,
      macros,
    });
  }
}
