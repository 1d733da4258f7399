// One contest's data, which all pages of the contestant site share through a context.

import { createContext } from 'svelte';
import { api, unwrap } from '$lib/api/client';
import { hasBegun, OpenContest } from '$lib/api/contest.svelte';
import { live } from '$lib/api/live.svelte';
import { Resource, upsert } from '$lib/api/resource.svelte';
import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { toast } from '$lib/components';
import { link } from '$lib/router.svelte';
import { StoredValue } from '$lib/stored-value.svelte';
import { News, outcomeOf } from './news/news.svelte';
import type { ChosenFile } from './solve/chosen.svelte';
import { Outbox, type Outgoing } from './solve/outbox.svelte';
import type { Attached, Typed } from './solve/solution.svelte';
import { t } from './text';

type Submission = Api['SubmissionView'];

/** A contest as one team sees it. It is followed whether or not it is the one on the screen. */
export class TeamContest extends OpenContest {
  #owner = { event: session.view?.event_id, team: session.user?.team?.id ?? '' };
  #isShown: () => boolean;
  #hasStarted = $derived(hasBegun(this.view));
  #isRationed = $derived.by(() => {
    const { tokens, counted, max_submissions, max_submissions_per_problem } = this.view.settings;
    return counted !== 'all' || !!(tokens ?? max_submissions ?? max_submissions_per_problem);
  });
  #materials: Record<string, Api['Material'] | undefined> = {};

  readonly submissions = new Resource(
    async () =>
      this.#hasStarted
        ? (await unwrap(api.GET('/api/v1/contests/{contest}/submissions', this.requestOptions)))
            .submissions
        : [],
    ['submissions'],
  );
  /** The team's result on each problem, as the rules count it. */
  readonly standing = new Resource(
    () =>
      this.isShown && this.#hasStarted
        ? unwrap(api.GET('/api/v1/contests/{contest}/standing', this.requestOptions))
        : undefined,
    ['contests', 'problems', 'submissions'],
  );
  /** What the team has left of its submissions and tokens. Only fetched where a rule limits them. */
  readonly rations = new Resource(
    () =>
      this.isShown && this.#hasStarted && this.#isRationed
        ? unwrap(api.GET('/api/v1/contests/{contest}/rations', this.requestOptions))
        : undefined,
    ['contests', 'problems', 'submissions'],
  );
  readonly outbox = new Outbox({
    contest: this.id,
    team: this.#owner.team,
    stored: this.stored<Outgoing[]>('outbox', []),
    isPaused: () => this.view.phase === 'paused',
    onsent: (submission, outgoing) => this.#onSent(submission, outgoing),
    onrefused: (outgoing) => this.#onRefused(outgoing),
  });
  readonly news: News = new News(this);
  /** The id of the submission that this tab sent last. */
  lastSent: string | undefined = $state();

  constructor(view: () => Api['ContestView'], isShown: () => boolean) {
    super(view);
    this.#isShown = isShown;
    live.on(
      'submission',
      ({ submission }) => submission.contest === this.id && this.#onSubmission(submission),
    );
  }

  get isShown(): boolean {
    return this.#isShown();
  }

  /** The address of one of this contest's pages, which works from the team's other contests too. */
  link(...segments: string[]): string {
    return `${link(...segments)}?contest=${encodeURIComponent(this.id)}`;
  }

  /** Adds the contest's name to a title, unless the team is looking at this contest. */
  titled(title: string): string {
    return this.isShown ? title : `${this.view.settings.name} · ${title}`;
  }

  problemTitle(id: string): string {
    return this.titled(t.problems.one(this.problem(id)?.label ?? id));
  }

  /** A stored value that belongs to this team and this contest. */
  stored<Value>(name: string, initial: Value): StoredValue<Value> {
    const { event, team } = this.#owner;
    return StoredValue.at(JSON.stringify([event, team, this.id, name]), initial);
  }

  typed(problem: string): StoredValue<Typed> {
    return this.stored(`draft ${problem}`, { text: '', language: '', input: '' });
  }

  attached(problem: string): StoredValue<Attached> {
    const none: Attached = { sources: [], outputs: [], language: '', entry: '', sendsCode: true };
    return this.stored(`files ${problem}`, none);
  }

  override async material(problem: string): Promise<Api['Material']> {
    return (this.#materials[problem] = await super.material(problem));
  }

  /** The material as it was last fetched, to show while the host cannot be reached. */
  lastMaterial(problem: string): Api['Material'] | undefined {
    return this.#materials[problem];
  }

  submissionsTo(problem: string): Submission[] {
    return this.submissions.value?.filter((it) => it.problem === problem) ?? [];
  }

  standingAt(problem: string): Api['ProblemStanding'] | undefined {
    return this.standing.value?.problems.find((it) => it.problem === problem);
  }

  rationAt(problem: string): Api['Ration'] | undefined {
    return this.rations.value?.find((it) => it.problem === problem);
  }

  #onSubmission(submission: Submission): void {
    const before = this.submissions.value?.find((it) => it.id === submission.id);
    this.submissions.patch((all) => upsert(all, submission, 'id', 'first'));
    const isProgress = before && submission.stage !== 'judged';
    const isSame = isProgress && outcomeOf(before) === outcomeOf(submission);
    if (isSame && before.is_chosen === submission.is_chosen) return;
    this.standing.invalidate();
    this.rations.invalidate();
  }

  #onSent(submission: Submission, { chosen, isDelayed }: Outgoing): void {
    const { id, problem } = submission;
    // The socket may already have reported a later stage of this submission.
    if (!this.submissions.value?.some((it) => it.id === id)) this.#onSubmission(submission);
    this.lastSent = id;
    const attached = this.attached(problem);
    const unsent = (files: ChosenFile[]) => files.filter((it) => !chosen.includes(it.id));
    const { sources, outputs } = attached.value;
    attached.change({ sources: unsent(sources), outputs: unsent(outputs) });
    if (isDelayed)
      toast(t.outbox.sent(this.problemTitle(problem)), { href: this.link('submissions', id) });
  }

  #onRefused({ request: { problem }, isDelayed, refusal }: Outgoing): void {
    if (!isDelayed) return;
    toast(t.outbox.refused(this.problemTitle(problem)), {
      tone: 'bad',
      detail: refusal,
      href: this.link('problems', problem),
    });
  }
}

export const [getTeamContest, setTeamContest] = createContext<TeamContest>();
