// Which of a team's other contests to lead it on to.

import type { Api } from '$lib/api/types';

type Contest = Pick<Api['ContestView'], 'id' | 'phase'> & {
  schedule: Pick<Api['Schedule'], 'start'>;
};

const isUnderWay = ({ phase }: Contest): boolean => phase === 'running' || phase === 'paused';
const startOf = ({ schedule }: Contest): number => schedule.start ?? Number.MAX_SAFE_INTEGER;

/**
 * The contest under way that started last, or else the one that starts next. A team that is playing
 * hears only of a contest that started after its own.
 */
export function nextContest<View extends Contest>(shown: View, own: View[]): View | undefined {
  const others = own.filter((it) => it.id !== shown.id).sort((a, b) => startOf(a) - startOf(b));
  const latest = others.filter(isUnderWay).at(-1);
  if (isUnderWay(shown)) return latest && startOf(latest) >= startOf(shown) ? latest : undefined;
  const comesFirst = (it: View) => shown.phase === 'ended' || startOf(it) < startOf(shown);
  return latest ?? others.find((it) => it.phase === 'waiting' && comesFirst(it));
}
