// What the parts of the page share.

import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import type { JuryContest } from '../jury-contest.svelte';

/** The props of each part. */
export interface Collected {
  report: Api['CollectionReport'];
  assign: (...assignments: Api['CollectionAssignment'][]) => Promise<void>;
}

export const sendAssignments = (contest: JuryContest, body: Api['CollectionAssignment'][]) =>
  unwrap(
    api.POST('/api/v1/contests/{contest}/collection/assignments', {
      ...contest.requestOptions,
      body,
    }),
  );

/** A team's name, with what tells it from its namesakes. */
export function describeTeam(contest: JuryContest, id: string): string {
  const record = contest.teams.value?.find((it) => it.team.id === id);
  if (!record) return id;
  const { name, groups, organization } = record.team;
  return `${name} (${[...groups, organization, record.username].filter(Boolean).join(', ')})`;
}
