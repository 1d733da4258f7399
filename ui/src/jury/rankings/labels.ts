// How a conflict names the settings for medals and categories.

import type { Labels } from '$lib/draft.svelte';
import { chosenFrom } from '../options';
import { t } from './text';

export const awardingLabels: Labels = {
  'medals.gold': t.counts.gold,
  'medals.silver': t.counts.silver,
  'medals.bronze': t.counts.bronze,
  'awarding.medals_by': chosenFrom(t.medalsBy, t.bases),
  'awarding.cutoffs.gold': t.cutoffs.gold,
  'awarding.cutoffs.silver': t.cutoffs.silver,
  'awarding.cutoffs.bronze': t.cutoffs.bronze,
  'awarding.categories': t.categories,
};
