// The contest clock, as `podium_rules::Schedule` computes it on the server. With this copy, a
// countdown can run between the server's messages.

import type { Api } from '../api/types';

type Schedule = Api['Schedule'];

/** Time since the start, less breaks. Negative before a planned start, and zero without one. */
export function contestTime({ start, breaks }: Schedule, at: number): number {
  if (start == null) return 0;
  const begun = breaks.filter(({ from }) => from < at);
  return begun.reduce((time, { from, to }) => time - (Math.min(to ?? at, at) - from), at - start);
}

export function phaseOf(schedule: Schedule, now: number, extra = 0): Api['Phase'] {
  if (schedule.start == null || now < schedule.start) return 'waiting';
  if (contestTime(schedule, now) >= schedule.duration + extra) return 'ended';
  const last = schedule.breaks.at(-1);
  return last && last.to == null ? 'paused' : 'running';
}

/** What a countdown needs to show the viewer's own clock. */
export function ownClock(view: Api['ContestView']): { schedule: Schedule; extra: number } {
  return view.sitting
    ? { schedule: view.sitting.schedule, extra: 0 }
    : { schedule: view.schedule, extra: view.extra_time };
}

/** The time that the viewer would get by starting now. The contest's end can cut it short. */
export function timeOnOffer(
  { schedule, settings, extra_time }: Api['ContestView'],
  now: number,
): number {
  const left = schedule.duration - Math.max(0, contestTime(schedule, now));
  return Math.max(0, Math.min(left, settings.own_time?.length ?? left) + extra_time);
}
