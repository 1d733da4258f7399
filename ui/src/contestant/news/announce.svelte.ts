// Shows a toast for each piece of a contest's news, once in each tab.

import { untrack } from 'svelte';
import type { Api } from '$lib/api/types';
import { dismiss, toast, toasts } from '$lib/components/toasts.svelte';
import { formatScore } from '$lib/format';
import { route } from '$lib/router.svelte';
import { strings } from '$lib/text';
import { verdictLooks } from '$lib/verdict';
import type { TeamContest } from '../team-contest.svelte';
import { t } from '../text';
import { outcomeOf } from './news.svelte';
import { isTabVisible } from './presence.svelte';

/** More outcomes than this at once, as after a thaw, share one toast. */
const MAX_SEPARATE = 3;
/** A toast shows this much of a question, which leaves room for the answer. */
const QUESTION_CHARS = 70;

function dismissLinksTo(href: string): void {
  toasts.filter((it) => it.href === href).forEach((it) => dismiss(it.id));
}

function textOf({ question, text }: Api['Clarification']): string {
  if (!question) return text;
  const line = question.replace(/\s+/g, ' ');
  const start = line.length > QUESTION_CHARS ? `${line.slice(0, QUESTION_CHARS)}…` : line;
  return `${t.clarifications.asked} ${start}\n${text}`;
}

function announceMessages(contest: TeamContest, unread: Api['Clarification'][]): void {
  const latest = unread.at(-1);
  if (!latest || (contest.isShown && route.segments[0] === 'clarifications')) return;
  const { announcement, message, several } = t.clarifications;
  const title =
    unread.length > 1 ? several(unread.length) : latest.to_team ? message : announcement;
  const href = contest.link('clarifications');
  dismissLinksTo(href);
  toast(contest.titled(title), {
    tone: 'accent',
    detail: textOf(latest),
    href,
    stays: true,
  });
}

function announceOutcome(contest: TeamContest, submission: Api['SubmissionView']): void {
  const { id, problem, verdict, points, standing, marks, appeal } = submission;
  const [name, href] = [contest.problemTitle(problem), contest.link('submissions', id)];
  dismissLinksTo(href);
  if (standing === 'ignored') {
    const detail = t.submissions.standings.ignored;
    toast(`${name}: ${strings.standings.ignored}`, { tone: 'warn', detail, href, stays: true });
  } else if (appeal === 'open') {
    // The team has just appealed, or the jury is still at work on the appeal.
  } else if (appeal) {
    toast(`${name}: ${strings.appeals.states[appeal]}`, { tone: 'accent', href, stays: true });
  } else if (verdict && marks > 0) {
    toast(`${name}: ${strings.verdicts[verdict]}`, { tone: 'accent', detail: t.marks.news, href });
  } else if (verdict) {
    const score = points && `${formatScore(points.score)}/${formatScore(points.max_score)}`;
    toast(`${name}: ${strings.verdicts[verdict]}${contest.isScored && score ? `, ${score}` : ''}`, {
      tone: verdictLooks[verdict].tone,
      detail: standing === 'official' ? undefined : t.submissions.standings[standing],
      href,
    });
  } else {
    const detail = t.submissions.cancelled;
    toast(`${name}: ${strings.progress.cancelled}`, { tone: 'warn', detail, href, stays: true });
  }
}

/** Call it while a component initializes. A hidden tab keeps its toasts until it is shown. */
export function announceNews(contest: TeamContest): void {
  let lastMessage = 0;
  const told: Record<string, string | undefined> = {};

  $effect(() => {
    const { messages } = contest.news;
    const latest = messages.at(-1)?.number;
    if (latest === undefined) return untrack(() => dismissLinksTo(contest.link('clarifications')));
    if (latest <= lastMessage || !isTabVisible()) return;
    lastMessage = latest;
    untrack(() => announceMessages(contest, messages));
  });

  $effect(() => {
    if (!isTabVisible() || !contest.problems.value) return;
    const fresh = contest.news.outcomes.filter((it) => told[it.id] !== outcomeOf(it));
    for (const submission of fresh) told[submission.id] = outcomeOf(submission);
    untrack(() => {
      if (fresh.length <= MAX_SEPARATE) return fresh.forEach((it) => announceOutcome(contest, it));
      const title = contest.titled(t.submissions.several(fresh.length));
      toast(title, { tone: 'accent', href: contest.link('submissions'), stays: true });
    });
  });
}
