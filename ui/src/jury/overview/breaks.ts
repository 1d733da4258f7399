// Pauses and removed intervals, as text.

import type { Api } from '$lib/api/types';
import { formatTimeOfDay } from '$lib/format';
import { locale } from '$lib/text/locale.svelte';
import { t } from './text';

const dayOf = (moment: number) =>
  new Date(moment).toLocaleDateString(locale.current, { month: 'short', day: 'numeric' });

/** Both ends, to the second. */
export function formatBreak({ from, to }: Api['Break']): string {
  const start = `${dayOf(from)}, ${formatTimeOfDay(from)}`;
  if (to == null) return `${start} – ${t.clock.stillPaused}`;
  return `${start} – ${dayOf(to) === dayOf(from) ? '' : `${dayOf(to)}, `}${formatTimeOfDay(to)}`;
}
