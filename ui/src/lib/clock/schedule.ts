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
