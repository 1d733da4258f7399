// A problem's statements as the editor holds them, and the edits that save them.

import type { Api } from '$lib/api/types';
import { isSame } from '$lib/merge';
import { storeText, typedTextOf } from './blobs';

export interface EditedStatement {
  language: string;
  markup: Api['Markup'];
  text: string;
  /** The text is too long to edit in the page. */
  isTooLong: boolean;
  pdf: Api['NamedFile'][];
  pictures: Api['NamedFile'][];
  isRemoved: boolean;
}

/** By `statementKey`. */
export type EditedStatements = Record<string, EditedStatement>;

export interface LoadedStatements {
  view: Api['ContentView'];
  statements: EditedStatements;
}

export const statementKey = (language: string): string => `in ${language}`;

export const emptyStatement = (language: string): EditedStatement => ({
  language,
  markup: 'markdown',
  text: '',
  isTooLong: false,
  pdf: [],
  pictures: [],
  isRemoved: false,
});

export async function loadStatements(view: Api['ContentView']): Promise<LoadedStatements> {
  const loading = view.content.statements.map(async ({ language, source, pdf, assets }) => {
    const excerpt = source ? await typedTextOf(source.blob) : undefined;
    const statement: EditedStatement = {
      ...emptyStatement(language),
      ...(source && { markup: source.markup }),
      ...(excerpt && (excerpt.is_cut ? { isTooLong: true } : { text: excerpt.text })),
      pdf: pdf ? [{ name: `${language}.pdf`, blob: pdf }] : [],
      pictures: Object.entries(assets).map(([name, blob]) => ({ name, blob })),
    };
    return [statementKey(language), statement] as const;
  });
  return { view, statements: Object.fromEntries(await Promise.all(loading)) };
}

/** The edits that turn `saved` into `edited`. */
export async function statementEdits(
  edited: EditedStatement,
  saved: EditedStatement = emptyStatement(edited.language),
): Promise<Api['ProblemEdit'][]> {
  const { language, markup, text, pictures } = edited;
  const removal = { kind: 'remove_statement', language } as const;
  if (edited.isRemoved) return [removal];
  const pdf = { kind: 'statement_pdf', language, pdf: edited.pdf[0]?.blob ?? null } as const;
  if (saved.text.trim() && !text.trim()) return [removal, pdf];
  const edits: Api['ProblemEdit'][] = pictures
    .filter((it) => !saved.pictures.some((old) => isSame(old, it)))
    .map(({ name, blob }) => ({ kind: 'statement_picture', language, name, picture: blob }));
  if (!isSame(edited.pdf, saved.pdf)) edits.push(pdf);
  if (text.trim() && (text !== saved.text || markup !== saved.markup))
    edits.push({ kind: 'statement_text', language, markup, text: await storeText(text) });
  return edits;
}

/** The text with a line that shows the picture, unless it names the picture already. */
export function withPicture({ text, markup, isTooLong }: EditedStatement, name: string): string {
  const address = encodeURI(name);
  const isNamed = [name, address, `{${name.replace(/\.\w+$/, '')}}`].some((it) =>
    text.includes(it),
  );
  const line = {
    markdown: `![](${address})`,
    latex: `\\includegraphics{${name}}`,
    html: `<img src="${address}">`,
    text: '',
  }[markup];
  return isNamed || isTooLong || !line ? text : `${text.trimEnd()}\n\n${line}`.trimStart();
}
