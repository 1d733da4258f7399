// The labels that a jury solution can be given in the editor.

import type { Api } from '$lib/api/types';

/** The labels that ICPC packages give these verdicts. */
export const LABELS = {
  AC: 'accepted',
  PA: 'partially_accepted',
  WA: 'wrong_answer',
  TLE: 'time_limit_exceeded',
  RTE: 'run_time_error',
};

export type Expected = keyof typeof LABELS;

/** More than the tolerance with which verification compares scores. */
const SOME_POINTS = 0.001;

/** What a label requires. `points` is what a partial solution must earn, if that is known. */
export function expectationOf(
  verdict: Expected,
  points: number | null,
  scoring: Api['Scoring'],
  maxScore: number,
): Api['Expectation'] {
  const nothing: Api['Expectation'] = {
    scope: 'submission',
    verdicts: [],
    permitted: [],
    required: [],
    score: null,
    message: null,
  };
  if (verdict === 'PA') {
    // The score decides, since under some verdict rules a partial solution is not called PA.
    const [min, max] = points === null ? [SOME_POINTS, maxScore - SOME_POINTS] : [points, points];
    return { ...nothing, score: { min, max } };
  }
  // With groups, a solution that fails a test may still earn points, and then its verdict is PA.
  const isOfOneTest = verdict !== 'AC' && scoring.groups.length > 0;
  return { ...nothing, [isOfOneTest ? 'required' : 'verdicts']: [verdict] };
}
