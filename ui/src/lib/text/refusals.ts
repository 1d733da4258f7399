// The shape of a translation of the server's refusals.

import type { Api } from '../api/types';

type Reason = Api['RefusalReason'];

/** `limit` is the reason's limit as text, with its unit if it is a size. */
export interface RefusalTexts {
  reasons: Record<Reason['kind'], (limit: string) => string>;
  /** For a refusal that has no reason. */
  codes: Record<Api['ErrorCode'], (seconds: number) => string>;
}
