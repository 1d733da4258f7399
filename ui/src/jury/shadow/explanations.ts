// Explaining differences, and taking that back.

import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import type { JuryContest } from '../jury-contest.svelte';

export type Difference = Pick<Api['RankDifference'], 'key' | 'explanation'>;

export const explain = (contest: JuryContest, keys: string[], reason?: string) =>
  unwrap(
    api.POST('/api/v1/contests/{contest}/shadow/explanations', {
      ...contest.requestOptions,
      body: { keys, reason },
    }),
  );
