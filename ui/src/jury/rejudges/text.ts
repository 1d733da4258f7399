// The text of the rejudge pages.

import { formatMoment } from '$lib/format';
import { count } from '$lib/text/plural';

export const t = {
  hint: 'A rejudge runs beside the standing verdicts. Nothing changes until it is applied.',
  none: 'No rejudges yet',
  noneHint: 'After you mend a test or a limit, rejudge the submissions that it affects.',
  add: 'New rejudge',
  title: 'Rejudge',
  one: (number: number) => `Rejudge ${number}`,
  started: (by: string, when: number) => `Started by ${by} on ${formatMoment(when)}`,
  readiness: {
    paused: 'Paused',
    out_of_date: 'Out of date',
    cancelled: 'Cancelled: nothing was run',
    incomplete: 'Incomplete',
    ready: 'Ready to apply',
  },
  states: { applied: 'Applied', discarded: 'Discarded', undone: 'Undone' },
  judging: (done: number, total: number) => `Judging: ${done} of ${total}`,
  total: 'Submissions',
  changed: 'Changed',
  teamsMoved: 'Teams affected',

  problems: 'Problems',
  narrow: 'Narrow by team, language, verdict, time, machine or more',
  teams: 'Teams',
  languages: 'Languages',
  verdicts: 'Verdicts',
  machines: 'Machines',
  machinesHint: 'The rejudge runs on other machines, if they have the same languages.',
  noneIsAll: 'With none ticked, all are taken.',
  from: 'From contest time',
  to: 'To contest time',
  only: {
    borderline: 'Only borderline results',
    needs_decision: 'Only those that need a decision',
  },
  overridden: 'Include verdicts that were set by hand',
  replacesRuling: 'Replace the verdict that was set by hand',
  reason: 'Reason (optional)',
  isFull: 'Run every test again',
  isFullHint: 'Otherwise only tests that have changed are run.',
  runsAll: 'Go on after the first failed test',
  appliesItself: 'Apply as soon as it is done',
  appliesItselfHint: 'Otherwise you first see what would change.',
  selected: (submissions: number, skipped: number) =>
    `${count(submissions, 'submission')} will be judged again${skipped > 0 ? `, and ${skipped} left out (see below)` : ''}.`,
  start: 'Start rejudge',

  skipped: 'Left out',
  skips: {
    in_another_rejudge: 'in another open rejudge',
    being_judged: 'still being judged',
    overridden: 'set by hand',
    problem_removed: 'for a problem that was removed',
  },
  skippedFor: (submissions: number, reason: string) =>
    `${count(submissions, 'submission')} left out: ${reason}.`,
  more: (submissions: number) => `and ${submissions} more`,

  changes: 'Changed verdicts',
  noChanges: 'No verdict or score changes.',
  noChangesYet: 'None so far.',
  superseded: 'Replaced since',
  withoutSuperseded: (verdicts: number) =>
    `Without ${count(verdicts, 'verdict')} that a later ruling or rejudge has replaced.`,
  noRanksNow: (verdicts: number) =>
    `This rejudge no longer affects any rank or total: a later ruling or rejudge has replaced ${verdicts} of its verdicts.`,
  notInEffect: 'None of these changes is in effect.',
  before: 'Before',
  after: 'After',
  apply: 'Apply',
  applyTitle: 'Apply it as it is?',
  restart: 'Start it again',
  discard: 'Discard',
  discardTitle: 'Discard this rejudge?',
  discardBody: 'Its results are thrown away, and the standing verdicts stay.',
  undo: 'Undo',
  undoTitle: 'Undo this rejudge?',
  undoBody: (changed: number, later: number) =>
    later > 0
      ? `The earlier scoreboard cannot come back whole: ${count(later, 'later ruling or verdict', 'later rulings or verdicts')} will stay. The other earlier verdicts come back.`
      : `The earlier verdicts come back for ${count(changed, 'changed submission')}.`,
  undoFirst: (later: number) =>
    `To undo this, first undo rejudge ${later}, which was applied to some of the same submissions.`,
  kept: (submissions: number) =>
    `${count(submissions, 'submission')} will keep a ruling or verdict that this rejudge was not asked to replace.`,
  paused: (submissions: number) =>
    `${count(submissions, 'submission')} will wait until judging is resumed: the problem, or all judging, is paused.`,
  flaws: {
    outdated: (results: number) =>
      `The problem has changed since ${count(results, 'result')} of this rejudge, which may no longer be right.`,
    unjudged: (submissions: number) =>
      `Judging was cancelled for ${count(submissions, 'submission')}, which will not change.`,
    faults: (submissions: number) =>
      `${count(submissions, 'submission')} met a judging error, and would be left with no verdict.`,
  },
};
