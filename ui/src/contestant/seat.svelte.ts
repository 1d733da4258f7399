import { createContext } from 'svelte';
import { api, take } from '$lib/api/client';
import { OpenContest } from '$lib/api/contest.svelte';
import { live } from '$lib/api/live.svelte';
import { Resource, upsert } from '$lib/api/resource.svelte';
import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { toast } from '$lib/components';
import { link, route } from '$lib/router.svelte';
import { words } from '$lib/text';
import { verdictLooks } from '$lib/verdict';
import { Outbox } from './solve/outbox.svelte';
import { Kept } from './kept.svelte';
import { t } from './text';

type Submission = Api['SubmissionView'];

/** A contest as one team sees it. */
export class Seat extends OpenContest {
  readonly submissions = new Resource(
    async () =>
      (await take(api.GET('/api/v1/contests/{contest}/submissions', this.only))).submissions,
    ['submissions'],
  );
  readonly outbox = new Outbox(this.id, (sent) =>
    // The socket may already have told of a later stage.
    this.submissions.patch((all) => (all.some((it) => it.id === sent.id) ? all : [sent, ...all])),
  );
  /** The number of the last of the jury's messages that was seen. */
  readonly lastRead = this.kept('read', 0);
  readonly fromJury = $derived(this.clarifications.value?.filter((it) => !it.from_team) ?? []);
  readonly unread = $derived(this.fromJury.filter((it) => it.number > this.lastRead.value).length);

  constructor(view: () => Api['ContestView']) {
    super(view);
    live.on(
      'submission',
      ({ submission }) => submission.contest === this.id && this.#note(submission),
    );
  }

  /** A value of this team's in this contest, which outlives the page. */
  kept<Value>(name: string, initial: Value): Kept<Value> {
    return Kept.at(
      JSON.stringify([session.view?.event_id, session.user?.team?.id, this.id, name]),
      initial,
    );
  }

  draft(problem: string): Kept<{ text: string; language: string; input: string }> {
    return this.kept(`draft ${problem}`, { text: '', language: '', input: '' });
  }

  submissionsTo(problem: string): Submission[] {
    return this.submissions.value?.filter((it) => it.problem === problem) ?? [];
  }

  /** The submission that tells best how the team stands with a problem. */
  bestAt(problem: string): Submission | undefined {
    const counted = this.submissionsTo(problem).filter((it) => it.standing !== 'ignored');
    const { rules } = this.view.settings;
    if (rules.kind === 'icpc') return counted.find((it) => it.verdict === 'AC') ?? counted[0];
    if (rules.counts === 'last_submission') return counted[0];
    return counted.sort((a, b) => (b.score ?? -1) - (a.score ?? -1))[0];
  }

  #note(submission: Submission): void {
    const { id, verdict, problem } = submission;
    const before = this.submissions.value?.find((it) => it.id === id);
    this.submissions.patch((all) => upsert(all, submission, 'id', 'first'));
    // A problem's own page shows its verdicts beside the editor.
    if (!verdict || verdict === before?.verdict || [problem, id].includes(route.parts[1] ?? ''))
      return;
    const title = t.submissions.judged(
      this.problem(problem)?.label ?? problem,
      words.verdicts[verdict],
    );
    toast(title, { tone: verdictLooks[verdict].tone, href: link('submissions', id) });
  }

  protected override onclarification(message: Api['Clarification']): void {
    if (message.from_team || route.parts[0] === 'clarifications') return;
    const title = message.to_team ? t.clarifications.message : t.clarifications.announcement;
    toast(title, {
      tone: 'accent',
      detail: message.text,
      href: link('clarifications'),
      stays: true,
    });
  }
}

export const [getSeat, setSeat] = createContext<Seat>();
