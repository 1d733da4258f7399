// Keeps a value that the server computes from a contest's results up to date.

import { live } from './api/live.svelte';
import { Resource } from './api/resource.svelte';
import type { Api } from './api/types';

/** Whether a message about a submission tells more than how far its job has come. */
export const isNews = ({ stage }: Api['SubmissionView']) =>
  stage !== 'compiling' && stage !== 'running';

/**
 * A resource that is fetched again after anything that can change the contest's results, such as a
 * submission, a ruling, a rejudge, or an edit of the teams, the problems or the clock. For judges.
 */
export function followResults<Value>(
  contest: string,
  request: () => Promise<Value> | undefined,
): Resource<Value> {
  const resource = new Resource(request, ['contests', 'submissions', 'teams', 'rejudges', 'host']);
  live.on('submission', ({ submission }) => {
    if (submission.contest === contest && isNews(submission)) resource.invalidate();
  });
  return resource;
}
