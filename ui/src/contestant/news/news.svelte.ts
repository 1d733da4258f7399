// The messages and verdicts that a team has not seen yet.

import type { Api } from '$lib/api/types';
import type { StoredValue } from '$lib/stored-value.svelte';
import type { TeamContest } from '../team-contest.svelte';

type Submission = Api['SubmissionView'];

/** All of a submission that is worth telling, or undefined while there is nothing to tell. */
export function outcomeOf(submission: Submission): string | undefined {
  const { stage, verdict, score, standing, marks, appeal } = submission;
  const fromJury = [marks, appeal !== 'open' && appeal].filter(Boolean);
  if (verdict) return [`${verdict} ${score} ${standing}`, ...fromJury].join(' ');
  if (stage === 'cancelled') return stage;
  return standing === 'ignored' ? standing : undefined;
}

/**
 * Compares a contest's lists with what the team has seen, in any of this browser's tabs. So it does
 * not matter whether something came by the socket, after an outage or before a reload.
 */
export class News {
  readonly fromJury: Api['Clarification'][];
  /** Oldest first. */
  readonly messages: Api['Clarification'][];
  /** The submissions whose outcome has changed, latest first. */
  readonly outcomes: Submission[];
  /** The number of the latest jury message that the team has seen. */
  #lastRead: StoredValue<number>;
  /** The outcomes that the team has seen, by submission. */
  #seen: StoredValue<Record<string, string | undefined> | undefined>;

  constructor(contest: TeamContest) {
    this.#lastRead = contest.stored('read', 0);
    this.#seen = contest.stored('outcomes', undefined);
    this.fromJury = $derived(contest.clarifications.value?.filter((it) => !it.from_team) ?? []);
    this.messages = $derived(this.fromJury.filter((it) => it.number > this.#lastRead.value));
    this.outcomes = $derived.by(() => {
      const [all = [], seen] = [contest.submissions.value, this.#seen.value];
      return all.filter((it) => seen && outcomeOf(it) && outcomeOf(it) !== seen[it.id]);
    });
    // What was judged before the team first signed in on this browser is no news.
    $effect(() => {
      const all = contest.submissions.value;
      if (all && !this.#seen.value) this.#see(all);
    });
  }

  get count(): number {
    return this.messages.length + this.outcomes.length;
  }

  readMessages(): void {
    const latest = this.messages.at(-1);
    if (latest) this.#lastRead.value = latest.number;
  }

  readOutcomes(isOnPage: (submission: Submission) => boolean = () => true): void {
    const shown = this.outcomes.filter(isOnPage);
    if (shown.length > 0) this.#see(shown);
  }

  #see(submissions: Submission[]): void {
    const outcomes = Object.fromEntries(submissions.map((it) => [it.id, outcomeOf(it)]));
    this.#seen.value = { ...this.#seen.value, ...outcomes };
  }
}
