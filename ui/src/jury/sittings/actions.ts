// What the jury does to sittings, with the questions that it is asked first.

import { api, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';
import { timeOnOffer } from '$lib/clock/schedule';
import { serverClock } from '$lib/clock/server.svelte';
import { confirmThen } from '$lib/components';
import { formatSpan } from '$lib/format';
import type { JuryContest } from '../jury-contest.svelte';
import { t } from './text';

type Action = Api['SittingAction'];

export function isInUse({ view: { settings }, sittings }: JuryContest): boolean {
  const hasOwn = sittings.value?.teams.some((it) => it.shift ?? it.machine_rule) ?? false;
  return hasOwn || !!settings.own_time || settings.machine_rule !== 'any';
}

/** Whether the contest's end would cut short a team that starts then. */
export const isCutShort = (view: Api['ContestView'], start: number) =>
  timeOnOffer(view, start) < (view.settings.own_time?.length ?? 0);

export async function arrange(contest: JuryContest, body: Action): Promise<void> {
  await unwrap(
    api.POST('/api/v1/contests/{contest}/sittings', { ...contest.requestOptions, body }),
  );
  await contest.sittings.refresh();
}

export function start(contest: JuryContest, name: string, action: Action): void {
  const length = formatSpan(timeOnOffer(contest.view, serverClock.now));
  const body = (isCutShort(contest.view, serverClock.now) ? t.shortBody : t.startBody)(length);
  confirmThen({ title: t.startTitle(name), body, action: t.start }, () => arrange(contest, action));
}

export function reset(contest: JuryContest, name: string, action: Action): void {
  const question = { title: t.resetTitle(name), body: t.resetBody, action: t.reset, danger: true };
  confirmThen(question, () => arrange(contest, action));
}

export function release(contest: JuryContest, { team, name }: Api['TeamSitting']): void {
  confirmThen({ title: t.releaseTitle(name), body: t.releaseBody, action: t.release }, () =>
    arrange(contest, { action: 'release', team }),
  );
}
