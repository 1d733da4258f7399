// The current contest's data, which all pages of the jury console share through a context.

import { SvelteMap } from 'svelte/reactivity';
import { createContext } from 'svelte';
import { api, unwrap } from '$lib/api/client';
import { OpenContest } from '$lib/api/contest.svelte';
import { live } from '$lib/api/live.svelte';
import { Resource, upsert } from '$lib/api/resource.svelte';
import { session } from '$lib/api/session.svelte';
import type { Api } from '$lib/api/types';
import { toast } from '$lib/components';
import { link, route } from '$lib/router.svelte';
import { needs, type Feature } from './kinds';
import { common } from './text';

export const juryLink = (...segments: (string | number)[]) => link('jury', ...segments);

const forJudges =
  <Value>(request: () => Promise<Value>) =>
  () =>
    session.isJudge ? request() : undefined;

/** A contest as the jury sees it, with the event's data that the console's pages share. */
export class JuryContest extends OpenContest {
  readonly host = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/host'))),
    ['host'],
  );
  readonly alarms = new Resource(forJudges(() => unwrap(api.GET('/api/v1/alarms'))));
  readonly tasks = new Resource(forJudges(() => unwrap(api.GET('/api/v1/tasks'))));
  readonly teams = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/contests/{contest}/teams', this.requestOptions))),
    ['teams'],
  );
  /** Every account of the event. Only admins get them. */
  readonly logins = new Resource(
    () => (session.isAdmin ? unwrap(api.GET('/api/v1/logins')) : undefined),
    ['teams'],
  );
  readonly rejudges = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/contests/{contest}/rejudges', this.requestOptions))),
    ['rejudges', 'host'],
  );
  readonly appeals = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/contests/{contest}/appeals', this.requestOptions))),
    ['teams'],
  );
  readonly rankings = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/rankings'))),
    ['contests'],
  );

  readonly sittings = new Resource(
    forJudges(() => unwrap(api.GET('/api/v1/contests/{contest}/sittings', this.requestOptions))),
    ['sittings', 'teams', 'contests'],
  );

  readonly openQuestions = $derived(
    this.clarifications.value?.filter((it) => it.from_team && !it.is_answered) ?? [],
  );
  readonly groups = $derived(
    (this.teams.value ?? [])
      .flatMap((it) => it.team.groups)
      .sort()
      .filter((group, at, all) => group !== all[at - 1]),
  );
  /** The event's teams that are not in this contest. */
  readonly otherTeams = $derived(
    this.logins.value?.flatMap((it) =>
      it.team && !it.contests.includes(this.id) ? [it.team] : [],
    ) ?? [],
  );
  /** The usernames of the disabled accounts. Empty for a judge. */
  readonly disabled = $derived(
    this.logins.value?.filter((it) => it.is_disabled).map((it) => it.username) ?? [],
  );
  /** The accounts that can sign in to this contest. */
  readonly ownLogins = $derived(
    this.logins.value?.filter((it) => !it.team || it.contests.includes(this.id)) ?? [],
  );
  readonly teamOptions = $derived(
    this.teams.value?.map(({ team }) => [team.id, team.name] as const) ?? [],
  );
  readonly languageOptions = $derived(
    this.languages.value?.filter((it) => it.is_offered).map((it) => [it.id, it.name] as const) ??
      [],
  );
  #teamNames = $derived(new SvelteMap(this.teamOptions));

  #choose: (id: string) => void;

  constructor(view: () => Api['ContestView'], choose: (id: string) => void) {
    super(view);
    this.#choose = choose;
    live.on('alarms', ({ alarms }) => this.alarms.patch(() => alarms));
    // A job of a rejudge can end with no judgement, and only its submission reports that.
    live.on('submission', ({ submission }) => {
      const isAnyWaiting = this.rejudges.value?.some((it) => it.pending > 0) ?? true;
      if (isAnyWaiting && !submission.jury?.rejudge) this.rejudges.invalidate();
      if (submission.appeal) this.appeals.invalidate();
    });
    live.on('task', ({ task }) => this.tasks.patch((all) => upsert(all, task, 'number', 'last')));
  }

  /**
   * For the page of one item: turns the console to the item's own contest, whose problems and rules
   * the page needs. Call it while a component initializes.
   */
  turnTo(owner: () => string | undefined): void {
    $effect(() => {
      const id = owner();
      if (id && id !== this.id) this.#choose(id);
    });
  }

  /** Whether the console shows a feature. What is in use is shown in any kind of contest. */
  shows(feature: Feature, isInUse = false): boolean {
    return isInUse || needs(this.view.settings.kind, feature);
  }

  teamName(id: string): string {
    return this.#teamNames.get(id) ?? id;
  }

  /** The latest task of a kind. With `problem`, only that problem's tasks in this contest count. */
  latestTask(kind: Api['TaskKind'], problem?: string): Api['TaskView'] | undefined {
    const ofKind = this.tasks.value?.filter((it) => it.kind === kind);
    return ofKind
      ?.filter((it) => !problem || (it.subject === problem && it.contest === this.id))
      .at(-1);
  }

  /** Cancels an unfinished task, or removes a finished task from the list. */
  async dismissTask(number: number): Promise<void> {
    await unwrap(api.DELETE('/api/v1/tasks/{number}', { params: { path: { number } } }));
    await this.tasks.refresh();
  }

  protected override onclarification({ from_team, text }: Api['Clarification']): void {
    if (!from_team || route.segments[1] === 'clarifications') return;
    toast(common.question(this.teamName(from_team)), {
      tone: 'accent',
      detail: text,
      href: juryLink('clarifications'),
    });
  }
}

export const [getJuryContest, setJuryContest] = createContext<JuryContest>();

export const isWorking = (task: Api['TaskView'] | undefined) =>
  task?.state === 'waiting' || task?.state === 'running';
