// The list of contests, and the data of one contest that both teams and the jury load.

import { readStored, writeStored } from '../storage';
import { strings } from '../text';
import { api, unwrap } from './client';
import { live } from './live.svelte';
import { Resource, upsert } from './resource.svelte';
import { session } from './session.svelte';
import type { Api } from './types';

type Contest = Api['ContestView'];

export const isUnderWay = ({ phase }: Contest) => phase === 'running' || phase === 'paused';

/** The contest has started, and the team's own time in it is yet to come. */
const isOnOffer = ({ sitting, phase, schedule, now }: Contest) =>
  !!sitting && phase === 'waiting' && (schedule.start ?? Infinity) <= now;

/** Whether a team may know the contest's problems. */
export const hasBegun = ({ sitting, phase }: Contest) => sitting?.has_begun ?? phase !== 'waiting';

/** The contest under way, or else the one that ended last, or else the first in the list. */
export function defaultContest(contests: Contest[]): Contest | undefined {
  const ended = contests
    .filter((it) => it.phase === 'ended')
    .sort((a, b) => (b.ends ?? 0) - (a.ends ?? 0));
  return contests.find(isUnderWay) ?? contests.find(isOnOffer) ?? ended[0] ?? contests[0];
}

/** The event's contests, and which of them this browser shows. */
export class Contests extends Resource<Contest[]> {
  #key = `contest:${session.view?.event_id}:${session.user?.username}`;
  #chosen = $state(readStored<string>(this.#key));
  #shown: string | undefined;

  readonly own = $derived(this.value?.filter((it) => it.takes_part) ?? []);
  /**
   * The contest to show. It does not switch when another contest starts, so that users stay on the
   * page that they are working on.
   */
  readonly current = $derived.by(() => {
    const named = (id?: string) => this.own.find((it) => it.id === id);
    const found = named(this.#chosen) ?? named(this.#shown) ?? defaultContest(this.own);
    this.#shown = found?.id;
    return found;
  });

  constructor() {
    super(() => unwrap(api.GET('/api/v1/contests')), ['contests']);
  }

  choose = (id: string): void => {
    this.#chosen = id;
    writeStored(this.#key, id);
  };
}

/** One contest's live data. `TeamContest` and `JuryContest` add what each side needs. */
export class OpenContest {
  readonly id: string;
  /** The options of a request whose path names only the contest. */
  readonly requestOptions: { params: { path: { contest: string } } };
  readonly problems: Resource<Api['ProblemView'][]>;
  readonly languages: Resource<Api['LanguageView'][]>;
  readonly clarifications: Resource<Api['Clarification'][]>;
  #view: () => Contest;

  constructor(view: () => Contest) {
    this.#view = view;
    this.id = view().id;
    this.requestOptions = { params: { path: { contest: this.id } } };
    const isNotStaff = $derived(session.user?.role !== 'staff');
    const seesProblems = $derived(session.isJudge || (isNotStaff && hasBegun(view())));
    const isHeldBack = $derived(view().sitting?.has_begun === false);
    this.problems = new Resource(
      () =>
        seesProblems
          ? unwrap(api.GET('/api/v1/contests/{contest}/problems', this.requestOptions))
          : undefined,
      // A judge's list counts the outdated verdicts, which a rejudge changes.
      ['problems', 'rejudges'],
    );
    this.languages = new Resource(() => unwrap(api.GET('/api/v1/languages')), ['problems']);
    this.clarifications = new Resource(() => {
      // A team's own start brings the messages that were held back until then.
      void isHeldBack;
      return isNotStaff
        ? unwrap(api.GET('/api/v1/contests/{contest}/clarifications', this.requestOptions))
        : undefined;
    });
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
  problemRequestOptions(problem: string): {
    params: { path: { contest: string; problem: string } };
  } {
    return { params: { path: { contest: this.id, problem } } };
  }

  /**
   * Fetches the statement and samples. For a team, the server records this as opening the problem.
   */
  material(problem: string): Promise<Api['Material']> {
    return unwrap(
      api.GET(
        '/api/v1/contests/{contest}/problems/{problem}/material',
        this.problemRequestOptions(problem),
      ),
    );
  }

  /** The problems as options of a select, with labels such as `A · Hello`. */
  get problemOptions(): [string, string][] {
    return (this.problems.value ?? []).map((it) => [it.id, `${it.label} · ${it.name}`]);
  }

  syntaxMode(language: string): string {
    return this.languages.value?.find((it) => it.id === language)?.highlighting ?? '';
  }

  languageName(id: string): string {
    if (id === 'output') return strings.statement.outputOnly;
    return this.languages.value?.find((it) => it.id === id)?.name ?? id;
  }
}
