// The live list of submissions, and its filter.

import { api, unwrap } from '$lib/api/client';
import { live } from '$lib/api/live.svelte';
import { Resource } from '$lib/api/resource.svelte';
import type { Api } from '$lib/api/types';
import { isNews } from '$lib/results.svelte';
import type { JuryContest } from '../jury-contest.svelte';

const CONDITIONS = ['problem', 'team', 'language', 'verdict', 'standing'] as const;
const MARKS = ['needs_decision', 'borderline'] as const;

export type Filter = {
  [Name in (typeof CONDITIONS)[number]]?: NonNullable<Api['SubmissionView'][Name]>;
} & { [Name in (typeof MARKS)[number]]?: true };

/** The filter that an address gives. Anything else in the address is left out. */
export const filterOf = (parameters: URLSearchParams): Filter =>
  Object.fromEntries(
    [
      ...CONDITIONS.map((name) => [name, parameters.get(name)]),
      ...MARKS.map((name) => [name, parameters.get(name) === 'true']),
    ].filter(([, value]) => value),
  );

const listed = <Value>(value: Value | undefined) => (value ? [value] : []);

/** The selection for a rejudge of what the filter shows. */
export const selectionOf = ({
  problem,
  team,
  language,
  verdict,
  standing,
  ...marks
}: Filter): Partial<Api['Selection']> => ({
  problems: listed(problem),
  teams: listed(team),
  languages: listed(language),
  verdicts: listed(verdict),
  standings: listed(standing),
  ...marks,
});

export const isFault = (verdict: unknown) => verdict === 'JE' || verdict === 'VE';

export const numberOf = (submission: Api['SubmissionView'] | undefined) =>
  submission?.jury?.number ?? 0;

/**
 * The newest submissions that match. Their rows follow the socket, and only the server says which
 * submissions match a filter.
 */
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
    ['submissions', 'teams'],
  );
  live.on('submission', ({ submission }) => {
    if (submission.contest !== contest.id) return;
    const { limit, ...filter } = query();
    const isFiltered = Object.keys(filter).length > 0;
    if (isFiltered && isNews(submission)) list.invalidate();
    list.patch(({ submissions, total }) =>
      !isFiltered && numberOf(submission) > numberOf(submissions[0])
        ? { submissions: [submission, ...submissions].slice(0, limit), total: total + 1 }
        : {
            submissions: submissions.map((it) => (it.id === submission.id ? submission : it)),
            total,
          },
    );
  });
  return list;
}
