// How a team's submissions to a problem make its score, in words.

import type { Api } from '$lib/api/types';
import { t } from '../text';

export function scoringText({ counts }: Api['IoiRules'], counted: Api['Counted']): string {
  if (counted === 'all') return t.help.counts[counts];
  return `${t.rations.counted[counted]} ${t.rations.thenCounts[counts]}`;
}
