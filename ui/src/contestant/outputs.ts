// The output files of a mixed problem: one that takes a program, output files or both.

import type { Api } from '$lib/api/types';

/** The names of the files that the problem takes. Empty unless it is mixed. */
export const outputNames = (problem: Api['ProblemView']): string[] => [
  ...problem.required_outputs,
  ...problem.optional_outputs,
];

/** A file may lie in a folder, if it came in a zip. */
export const isOutput = (problem: Api['ProblemView'], path: string): boolean =>
  outputNames(problem).includes(path.slice(path.lastIndexOf('/') + 1));
