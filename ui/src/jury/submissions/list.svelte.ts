// The live list of submissions, and the request that rules on one.

import { api, unwrap } from '$lib/api/client';
import { live } from '$lib/api/live.svelte';
import { Resource } from '$lib/api/resource.svelte';
import type { Api } from '$lib/api/types';
import type { JuryContest } from '../jury-contest.svelte';

const CONDITIONS = ['problem', 'team', 'language', 'verdict', 'standing'] as const;

export type Filter = {
  [Name in (typeof CONDITIONS)[number]]?: NonNullable<Api['SubmissionView'][Name]>;
} & { needs_decision?: boolean; borderline?: boolean };

export const isFault = (verdict: unknown) => verdict === 'JE' || verdict === 'VE';

export const numberOf = (submission: Api['SubmissionView'] | undefined) =>
  submission?.jury?.number ?? 0;

/** The newest submissions that match, kept current from the socket. */
export function followSubmissions(
  contest: JuryContest,
  query: () => Filter & { limit: number },
): Resource<Api['SubmissionList']> {
  const list = new Resource(
    () =>
      unwrap(
        api.GET('/api/v1/contests/{contest}/submissions', {
          params: { ...contest.requestOptions.params, query: query() },
        }),
      ),
    ['submissions'],
  );
  live.on('submission', ({ submission }) => {
    if (submission.contest !== contest.id) return;
    const filter = query();
    const matches =
      CONDITIONS.every((name) => !filter[name] || filter[name] === submission[name]) &&
      (!filter.needs_decision || submission.jury?.needs_decision) &&
      (!filter.borderline || submission.jury?.judgement?.is_borderline);
    list.patch(({ submissions, total }) => {
      const isBelowShown =
        submissions.length < total && numberOf(submission) < numberOf(submissions.at(-1));
      if (isBelowShown) return { submissions, total };
      const next = submissions.filter((it) => it.id !== submission.id);
      if (matches) next.push(submission);
      next.sort((a, b) => numberOf(b) - numberOf(a));
      return {
        submissions: next.slice(0, filter.limit),
        total: total + next.length - submissions.length,
      };
    });
  });
  return list;
}

export const rule = (submission: string, body: Api['Ruling']) =>
  unwrap(
    api.POST('/api/v1/submissions/{submission}/rulings', {
      params: { path: { submission } },
      body,
    }),
  );
