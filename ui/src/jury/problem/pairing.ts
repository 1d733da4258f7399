// Pairs the files of new tests by their names.

import { t } from './text';

export interface Pair<File> {
  name: string;
  input: File;
  answer: File;
}

const INPUT = /(?<![a-z])(in|inp|input|inputs)(?![a-z])/gi;
const ANSWER = /(?<![a-z])(out|output|outputs|ans|answer|answers|expected)(?![a-z])|\.(a|sol)$/gi;
const ARCHIVE = /\.(zip|tar|tgz|gz)$/i;

/** A file's role, and the name of its test. The last word that tells a role decides. */
function read(path: string): [role: 'input' | 'answer', test: string] {
  const lastAt = (marker: RegExp) => [...path.matchAll(marker)].at(-1)?.index ?? -1;
  const isAnswer = lastAt(ANSWER) > lastAt(INPUT);
  const [marker, role] = isAnswer ? ([ANSWER, 'answer'] as const) : ([INPUT, 'input'] as const);
  const last = [...path.matchAll(marker)].at(-1);
  const rest = last ? path.slice(0, last.index) + path.slice(last.index + last[0].length) : path;
  const folders = rest.replace(/\.txt$/i, '').split('/');
  const isRoleFolder = (part: string, at: number) =>
    at < folders.length - 1 && !part.replace(marker, '');
  const parts = folders.filter((part, at) => !isRoleFolder(part, at));
  return [role, parts.map((it) => it.replace(/^[._-]+|[._-]+$/g, '')).join('/')];
}

/**
 * The tests that the files make, in natural order, such as `1.in` with `1.out`, `input1.txt` with
 * `output1.txt`, or `01` with `01.a`. Throws if a file has no partner, or has a rival.
 */
export function pairFiles<File extends { name: string }>(files: File[]): Pair<File>[] {
  const found = new Map<string, Partial<Record<'input' | 'answer', File>>>();
  for (const file of files) {
    if (ARCHIVE.test(file.name)) throw new Error(t.tests.isArchive(file.name));
    const [role, name] = read(file.name);
    const rival = found.get(name)?.[role];
    if (rival) throw new Error(t.tests.rivals(rival.name, file.name));
    found.set(name, { ...found.get(name), [role]: file });
  }
  const pairs = [...found].map(([name, { input, answer }]) => {
    if (!input || !answer) throw new Error(t.tests.unpaired((input ?? answer)?.name ?? name));
    return { name, input, answer };
  });
  return pairs.sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}
