// The solution that a team is preparing for one problem.

import type { Api } from '$lib/api/types';
import { encoded } from '$lib/api/upload';
import { formatBytes } from '$lib/format';
import { isOutput } from '../outputs';
import type { TeamContest } from '../team-contest.svelte';
import { t } from '../text';
import { guessByNames, guessByText, withoutTwins } from './guess';

export interface ChosenFile {
  upload: Api['Upload'];
  bytes: number;
}

type Request = Pick<Api['SubmissionRequest'], 'problem' | 'language' | 'files'>;

const read = (files: File[]): Promise<ChosenFile[]> =>
  Promise.all(
    files.map(async (file) => ({ upload: await encoded(file.name, file), bytes: file.size })),
  );

/**
 * What a team is about to send: the files that it chose, or else the code that it typed. To a mixed
 * problem it may add output files, or send those alone.
 */
export class Solution {
  #contest: TeamContest;
  #problem: () => Api['ProblemView'];
  #filesLanguage = $state('');
  files: ChosenFile[] = $state.raw([]);
  outputs: ChosenFile[] = $state.raw([]);
  /** Whether the typed code goes with the output files. */
  sendsCode = $state(true);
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

  readonly guess = $derived.by(() => {
    const used = this.#contest.submissions.value?.map((it) => it.language) ?? [];
    const candidates = withoutTwins(this.languages, used);
    const names = this.files.map((it) => it.upload.name);
    return names.length > 0
      ? guessByNames(candidates, names)
      : guessByText(candidates, this.draft.value.text);
  });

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

  get hasCode(): boolean {
    return this.draft.value.text.trim() !== '';
  }

  /** Takes the program's files. Any output files among them are added to the outputs. */
  attach = async (files: File[]): Promise<void> => {
    this.#checkSize(files.reduce((sum, file) => sum + file.size, 0));
    const sources = files.filter((file) => !isOutput(this.#problem(), file.name));
    await this.attachOutputs(files.filter((file) => !sources.includes(file)));
    if (sources.length === 0) return;
    this.files = await read(sources);
    this.#filesLanguage = this.entryPoint = '';
  };

  /** Adds output files, or zips of them. Each replaces the one of its name. */
  attachOutputs = async (files: File[]): Promise<void> => {
    const stray = files.find(
      ({ name }) => !isOutput(this.#problem(), name) && !/\.zip$/i.test(name),
    );
    if (stray) throw new Error(t.outputs.unknown(stray.name));
    const kept = this.outputs.filter((old) => files.every(({ name }) => name !== old.upload.name));
    const sizes = [...kept.map((it) => it.bytes), ...files.map((it) => it.size)];
    this.#checkSize(sizes.reduce((sum, size) => sum + size, 0));
    this.outputs = [...kept, ...(await read(files))];
  };

  /** The program with the output files. */
  async submission(): Promise<Request> {
    const outputs = this.outputs.map((it) => it.upload);
    const hasProgram = this.files.length > 0 || (this.hasCode && this.sendsCode);
    if (outputs.length > 0 && !hasProgram) return { problem: this.#problem().id, files: outputs };
    const program = await this.request();
    return { ...program, files: [...program.files, ...outputs] };
  }

  /** The program alone. */
  async request(): Promise<Request> {
    const named = { problem: this.#problem().id, language: this.language?.id };
    if (this.files.length > 0) return { ...named, files: this.files.map((it) => it.upload) };
    if (!this.hasCode) throw new Error(t.solve.nothing);
    const content = new Blob([this.draft.value.text]);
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
