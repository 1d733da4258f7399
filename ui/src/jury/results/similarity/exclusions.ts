// Requests that change what the similarity report leaves out.

import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';

export type Pair = Record<'first' | 'second', Api['SubmissionView']>;

export const editExclusions = (body: Api['ExclusionEdit']) =>
  unwrap(api.POST('/api/v1/similarity/exclusions', { body }));

export const restore = ({ first, second }: Pair) =>
  editExclusions({ action: 'restore', submissions: [first.id, second.id] });
