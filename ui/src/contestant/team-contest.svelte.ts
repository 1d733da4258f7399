// The current contest's data, which all pages of the contestant site share through a context.

import { createContext } from 'svelte';
import { api, unwrap } from '$lib/api/client';
import { OpenContest } from '$lib/api/contest.svelte';
import { live } from '$lib/api/live.svelte';
import { Resource, upsert } from '$lib/api/resource.svelte';
import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { toast } from '$lib/components';
import { link, route } from '$lib/router.svelte';
import { strings } from '$lib/text';
import { verdictLooks } from '$lib/verdict';
import { Outbox } from './solve/outbox.svelte';
import { StoredValue } from '$lib/stored-value.svelte';
import { t } from './text';

type Submission = Api['SubmissionView'];

/** A contest as one team sees it. */
export class TeamContest extends OpenContest {
  readonly submissions = new Resource(
    async () =>
      (await unwrap(api.GET('/api/v1/contests/{contest}/submissions', this.requestOptions)))
        .submissions,
    ['submissions'],
  );
  readonly outbox = new Outbox(this.id, (sent) =>
    // The socket may already have reported a later stage of this submission.
    this.submissions.patch((all) => (all.some((it) => it.id === sent.id) ? all : [sent, ...all])),
  );
  /** The number of the latest jury message that the team has seen. */
  readonly lastRead = this.stored('read', 0);
  readonly fromJury = $derived(this.clarifications.value?.filter((it) => !it.from_team) ?? []);
  readonly unread = $derived(this.fromJury.filter((it) => it.number > this.lastRead.value).length);

  constructor(view: () => Api['ContestView']) {
    super(view);
    live.on(
      'submission',
      ({ submission }) => submission.contest === this.id && this.#onSubmission(submission),
    );
  }

  /** A stored value that belongs to this team and this contest. */
  stored<Value>(name: string, initial: Value): StoredValue<Value> {
    return StoredValue.at(
      JSON.stringify([session.view?.event_id, session.user?.team?.id, this.id, name]),
      initial,
    );
  }

  draft(problem: string): StoredValue<{ text: string; language: string; input: string }> {
    return this.stored(`draft ${problem}`, { text: '', language: '', input: '' });
  }

  submissionsTo(problem: string): Submission[] {
    return this.submissions.value?.filter((it) => it.problem === problem) ?? [];
  }

  /** The submission that best shows the team's result on a problem. */
  bestAt(problem: string): Submission | undefined {
    const counted = this.submissionsTo(problem).filter((it) => it.standing !== 'ignored');
    const { rules } = this.view.settings;
    if (rules.kind === 'icpc') return counted.find((it) => it.verdict === 'AC') ?? counted[0];
    if (rules.counts === 'last_submission') return counted[0];
    return counted.sort((a, b) => (b.score ?? -1) - (a.score ?? -1))[0];
  }

  #onSubmission(submission: Submission): void {
    const { id, verdict, problem } = submission;
    const before = this.submissions.value?.find((it) => it.id === id);
    this.submissions.patch((all) => upsert(all, submission, 'id', 'first'));
    // No toast on the page of the problem or the submission, which shows the verdict itself.
    if (!verdict || verdict === before?.verdict || [problem, id].includes(route.segments[1] ?? ''))
      return;
    const title = t.submissions.judged(
      this.problem(problem)?.label ?? problem,
      strings.verdicts[verdict],
    );
    toast(title, { tone: verdictLooks[verdict].tone, href: link('submissions', id) });
  }

  protected override onclarification(message: Api['Clarification']): void {
    if (message.from_team || route.segments[0] === 'clarifications') return;
    const title = message.to_team ? t.clarifications.message : t.clarifications.announcement;
    toast(title, {
      tone: 'accent',
      detail: message.text,
      href: link('clarifications'),
      stays: true,
    });
  }
}

export const [getTeamContest, setTeamContest] = createContext<TeamContest>();
