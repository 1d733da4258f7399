// The default settings of ICPC and IOI rules.

import type { Api } from '$lib/api/types';

export function defaultRules(kind: Api['Rules']['kind']): Api['Rules'] {
  return kind === 'icpc'
    ? { kind, penalty_minutes: 20, compile_errors_cost: false, time_from: 'contest_start' }
    : { kind, counts: 'best_per_subtask', decimals: 2 };
}
