// What a message is about, as one value for a menu: a problem's id, a category, or null.

import type { Api } from './api/types';

/** No problem's id starts with this. */
const CATEGORY = '#';

export type SubjectKey = string | null;

export const keyOf = ({ problem, category }: Api['Subject']): SubjectKey =>
  category ? CATEGORY + category : (problem ?? null);

export const subjectOf = (key: SubjectKey): Api['Subject'] =>
  key?.startsWith(CATEGORY) ? { category: key.slice(1) } : { problem: key };

export const subjectOptions = (
  general: string,
  contest: { view: Api['ContestView']; problemOptions: readonly (readonly [string, string])[] },
): (readonly [SubjectKey, string])[] => [
  [null, general],
  ...contest.view.settings.question_categories.map((it) => [CATEGORY + it, it] as const),
  ...contest.problemOptions,
];
