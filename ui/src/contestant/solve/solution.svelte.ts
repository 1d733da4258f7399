// The solution that a team is preparing for one problem.

import type { Api } from '$lib/api/types';
import { encoded } from '$lib/api/upload';
import { formatBytes } from '$lib/format';
import type { TeamContest } from '../team-contest.svelte';
import { t } from '../text';
import { guessByNames, guessByText } from './guess';

/** What a team is about to send: the files that it chose, or else the code that it typed. */
export class Solution {
  #contest: TeamContest;
  #problem: () => Api['ProblemView'];
  #filesLanguage = $state('');
  files: { upload: Api['Upload']; bytes: number }[] = $state.raw([]);
  entryPoint = $state('');

  constructor(contest: TeamContest, problem: () => Api['ProblemView']) {
    this.#contest = contest;
    this.#problem = problem;
  }

  get draft(): ReturnType<TeamContest['draft']> {
    return this.#contest.draft(this.#problem().id);
  }

  get languages(): Api['LanguageView'][] {
    return (
      this.#contest.languages.value?.filter((it) => this.#problem().languages.includes(it.id)) ?? []
    );
  }

  readonly guess = $derived.by(() =>
    this.files.length > 0
      ? guessByNames(
          this.languages,
          this.files.map((it) => it.upload.name),
        )
      : guessByText(this.languages, this.draft.value.text),
  );

  /** The id of the language that the team chose, or empty to go by the guess. */
  get chosen(): string {
    const id = this.files.length > 0 ? this.#filesLanguage : this.draft.value.language;
    return this.#problem().languages.includes(id) ? id : '';
  }

  set chosen(language: string) {
    if (this.files.length > 0) this.#filesLanguage = language;
    else this.draft.change({ language });
  }

  get language(): Api['LanguageView'] | undefined {
    return this.languages.find((it) => it.id === this.chosen) ?? this.guess;
  }

  attach = async (files: File[]): Promise<void> => {
    this.#checkSize(files.reduce((sum, file) => sum + file.size, 0));
    this.files = await Promise.all(
      files.map(async (file) => ({ upload: await encoded(file.name, file), bytes: file.size })),
    );
    this.#filesLanguage = this.entryPoint = '';
  };

  async request(): Promise<Pick<Api['SubmissionRequest'], 'problem' | 'language' | 'files'>> {
    const named = { problem: this.#problem().id, language: this.language?.id };
    if (this.files.length > 0) return { ...named, files: this.files.map((it) => it.upload) };
    const { text } = this.draft.value;
    if (text.trim() === '') throw new Error(t.solve.nothing);
    const content = new Blob([text]);
    this.#checkSize(content.size);
    return {
      ...named,
      files: [await encoded(`main.${this.language?.extensions[0] ?? 'txt'}`, content)],
    };
  }

  #checkSize(bytes: number): void {
    const limit = this.#problem().max_source_bytes;
    if (bytes > limit) throw new Error(t.solve.tooLarge(formatBytes(bytes), formatBytes(limit)));
  }
}
