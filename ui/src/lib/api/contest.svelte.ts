import { recall, remember } from '../storage';
import { words } from '../text';
import { api, take } from './client';
import { live } from './live.svelte';
import { Resource, upsert } from './resource.svelte';
import { session } from './session.svelte';
import type { Api } from './types';

type Contest = Api['ContestView'];

export const isUnderWay = ({ phase }: Contest) => phase === 'running' || phase === 'paused';

/** The one under way, or else the latest to have ended, or else the first. */
export function likeliest(contests: Contest[]): Contest | undefined {
  const ended = contests
    .filter((it) => it.phase === 'ended')
    .sort((a, b) => (b.ends ?? 0) - (a.ends ?? 0));
  return contests.find(isUnderWay) ?? ended[0] ?? contests[0];
}

/** The event's contests, and which of them this browser looks at. */
export class Contests extends Resource<Contest[]> {
  #key = `contest:${session.view?.event_id}:${session.user?.username}`;
  #chosen = $state(recall<string>(this.#key));
  #shown: string | undefined;

  readonly own = $derived(this.value?.filter((it) => it.takes_part) ?? []);
  /** It never changes by itself, so that nobody is taken from a page that they are working on. */
  readonly current = $derived.by(() => {
    const named = (id?: string) => this.own.find((it) => it.id === id);
    const found = named(this.#chosen) ?? named(this.#shown) ?? likeliest(this.own);
    this.#shown = found?.id;
    return found;
  });

  constructor() {
    super(() => take(api.GET('/api/v1/contests')), ['contests']);
  }

  choose = (id: string): void => {
    this.#chosen = id;
    remember(this.#key, id);
  };
}

/** What teams and judges alike keep of the contest that they look at. */
export class OpenContest {
  readonly id: string;
  /** The options of a request whose path names only the contest. */
  readonly only: { params: { path: { contest: string } } };
  readonly problems: Resource<Api['ProblemView'][]>;
  readonly languages: Resource<Api['LanguageView'][]>;
  readonly clarifications: Resource<Api['Clarification'][]>;
  #view: () => Contest;

  constructor(view: () => Contest) {
    this.#view = view;
    this.id = view().id;
    this.only = { params: { path: { contest: this.id } } };
    const hasDesk = $derived(session.user?.role !== 'staff');
    const seesProblems = $derived(session.isJudge || (hasDesk && view().phase !== 'waiting'));
    this.problems = new Resource(
      () =>
        seesProblems ? take(api.GET('/api/v1/contests/{contest}/problems', this.only)) : undefined,
      // A judge's list counts the outdated verdicts, which a rejudge changes.
      ['problems', 'rejudges'],
    );
    this.languages = new Resource(() => take(api.GET('/api/v1/languages')), ['problems']);
    this.clarifications = new Resource(() =>
      hasDesk ? take(api.GET('/api/v1/contests/{contest}/clarifications', this.only)) : undefined,
    );
    live.on('clarification', ({ clarification }) => {
      if (clarification.contest !== this.id) return;
      const isNew = !this.clarifications.value?.some((it) => it.number === clarification.number);
      this.clarifications.patch((all) => upsert(all, clarification, 'number', 'last'));
      if (isNew) this.onclarification?.(clarification);
    });
  }

  protected onclarification?(clarification: Api['Clarification']): void;

  get view(): Contest {
    return this.#view();
  }

  get isScored(): boolean {
    return this.view.settings.rules.kind === 'ioi';
  }

  problem(id: string | null | undefined): Api['ProblemView'] | undefined {
    return this.problems.value?.find((it) => it.id === id);
  }

  /** The options of a request whose path names one of the contest's problems. */
  at(problem: string): { params: { path: { contest: string; problem: string } } } {
    return { params: { path: { contest: this.id, problem } } };
  }

  /** Fetching it is what counts as a team's opening the problem. */
  material(problem: string): Promise<Api['Material']> {
    return take(
      api.GET('/api/v1/contests/{contest}/problems/{problem}/material', this.at(problem)),
    );
  }

  /** For a select: `A · Hello`. */
  get problemOptions(): [string, string][] {
    return (this.problems.value ?? []).map((it) => [it.id, `${it.label} · ${it.name}`]);
  }

  languageName(id: string): string {
    if (id === 'output') return words.statement.outputOnly;
    return this.languages.value?.find((it) => it.id === id)?.name ?? id;
  }
}
