// The grader's live status, and the names of its steps and queues.

import { api, unwrap } from '$lib/api/client';
import { live } from '$lib/api/live.svelte';
import { Resource } from '$lib/api/resource.svelte';
import type { Api } from '$lib/api/types';
import { t } from './text';

export function followGrader(): Resource<Api['GraderStatus']> {
  const grader = new Resource(() => unwrap(api.GET('/api/v1/grader')));
  live.watch(() => ({ type: 'watch_grader', is_on: true }), { type: 'watch_grader', is_on: false });
  live.on('grader', ({ status }) => grader.patch(() => status));
  return grader;
}

export const stepName = (step: Api['JudgingStep']) =>
  step.kind === 'test' ? t.steps.test(step.index) : t.steps[step.kind];

export const queueName = ({ urgency, slow }: Api['Queue']) =>
  slow ? t.slow(t.urgencies[urgency]) : t.urgencies[urgency];
