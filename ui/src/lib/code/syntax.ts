// Syntax highlighting, for the editor and for read-only sources.

import { HighlightStyle, StreamLanguage, type StreamParser } from '@codemirror/language';
import { c, cpp, csharp, java, kotlin } from '@codemirror/legacy-modes/mode/clike';
import { go } from '@codemirror/legacy-modes/mode/go';
import { javascript } from '@codemirror/legacy-modes/mode/javascript';
import { pascal } from '@codemirror/legacy-modes/mode/pascal';
import { python } from '@codemirror/legacy-modes/mode/python';
import { rust } from '@codemirror/legacy-modes/mode/rust';
import { highlightCode, tagHighlighter, tags } from '@lezer/highlight';

const parsers: Record<string, StreamParser<unknown>> = {
  c,
  cpp,
  csharp,
  java,
  kotlin,
  go,
  javascript,
  pascal,
  python,
  rust,
};

const colors = [
  { tag: [tags.keyword, tags.meta], color: 'var(--code-keyword)' },
  { tag: [tags.string, tags.regexp], color: 'var(--code-string)' },
  { tag: [tags.number, tags.atom, tags.bool], color: 'var(--code-number)' },
  { tag: [tags.typeName, tags.standard(tags.variableName)], color: 'var(--code-type)' },
  { tag: [tags.comment], color: 'var(--muted)' },
];

export const editorColors = HighlightStyle.define(colors);
const colorNames = tagHighlighter(colors.map(({ tag, color }) => ({ tag, class: color })));

/** A longer source is not coloured, because that would block the page for too long. */
const MAX_COLORED_CHARS = 200_000;

const defined = new Map<string, StreamLanguage<unknown>>();

/** The syntax that a language's row names as its `highlighting`, if the pages have it. */
export function syntaxOf(mode: string): StreamLanguage<unknown> | undefined {
  const parser = Object.hasOwn(parsers, mode) ? parsers[mode] : undefined;
  if (parser && !defined.has(mode)) defined.set(mode, StreamLanguage.define(parser));
  return defined.get(mode);
}

export interface Token {
  text: string;
  color?: string;
}

export function coloredLines(source: string, mode: string): Token[][] {
  const syntax = syntaxOf(mode);
  if (!syntax || source.length > MAX_COLORED_CHARS) {
    return source.split('\n').map((text) => [{ text }]);
  }
  let line: Token[] = [];
  const lines = [line];
  highlightCode(
    source,
    syntax.parser.parse(source),
    colorNames,
    (text, names) => line.push({ text, color: names.split(' ').at(-1) || undefined }),
    () => lines.push((line = [])),
  );
  return lines;
}
