// The request that rules on a submission, and what the ruling is based on.

import { api, isConflict, unwrap } from '$lib/api/client';
import { Resource } from '$lib/api/resource.svelte';
import type { Api } from '$lib/api/types';

/** The submission as the judge sees it now. The server refuses a ruling whose base is no longer so. */
export const baseOf = ({ jury }: Api['SubmissionView']): Api['RulingBase'] => ({
  judgement: jury?.judgement?.number,
  ignored: jury?.ignored,
  is_admitted: jury?.is_admitted ?? false,
  handler: jury?.handler,
});

export async function rule(
  submission: string,
  ruling: Api['Ruling'],
  base?: Api['RulingBase'],
  signature?: Api['Signature'],
): Promise<void> {
  try {
    await unwrap(
      api.POST('/api/v1/submissions/{submission}/rulings', {
        params: { path: { submission } },
        body: { ...ruling, base, signature },
      }),
    );
  } catch (error) {
    if (isConflict(error)) await Resource.refreshAll();
    throw error;
  }
}
