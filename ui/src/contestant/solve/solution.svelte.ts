// The solution that a team is preparing for one problem.

import type { Api } from '$lib/api/types';
import { encoded } from '$lib/api/upload';
import { formatBytes } from '$lib/format';
import type { StoredValue } from '$lib/stored-value.svelte';
import { isOutput } from '../outputs';
import type { TeamContest } from '../team-contest.svelte';
import { t } from '../text';
import { choose, read, sizeOf, type ChosenFile } from './chosen.svelte';
import { guessByNames, guessByText, withoutTwins } from './guess';
import type { Request } from './outbox.svelte';

/** What a team has typed for a problem. */
export interface Typed {
  text: string;
  /** The id of the language that the team chose, or empty to go by the guess. */
  language: string;
  /** The input of a trial. */
  input: string;
  /** For code from a submission: its language, which holds for as long as the guess stays the same. */
  reopened?: { language: string; guess?: string };
}

/** The files that a team has chosen for a problem. */
export interface Attached {
  sources: ChosenFile[];
  outputs: ChosenFile[];
  language: string;
  entry: string;
  /** Whether the typed code goes with the output files. */
  sendsCode: boolean;
}

const total = (sizes: (number | undefined)[]): number =>
  sizes.reduce<number>((sum, size) => sum + (size ?? 0), 0);

/**
 * What a team is about to send: the files that it chose, or else the code that it typed. To a mixed
 * problem it may add output files, or send those alone. All of it outlives the page.
 */
export class Solution {
  #contest: TeamContest;
  #problem: () => Api['ProblemView'];

  constructor(contest: TeamContest, problem: () => Api['ProblemView']) {
    this.#contest = contest;
    this.#problem = problem;
  }

  get typed(): StoredValue<Typed> {
    return this.#contest.typed(this.#problem().id);
  }

  get attached(): StoredValue<Attached> {
    return this.#contest.attached(this.#problem().id);
  }

  get sources(): ChosenFile[] {
    return this.attached.value.sources;
  }

  get outputs(): ChosenFile[] {
    return this.attached.value.outputs;
  }

  get languages(): Api['LanguageView'][] {
    return (
      this.#contest.languages.value?.filter((it) => this.#problem().languages.includes(it.id)) ?? []
    );
  }

  get #candidates(): Api['LanguageView'][] {
    const used = this.#contest.submissions.value?.map((it) => it.language) ?? [];
    return withoutTwins(this.languages, used);
  }

  readonly guess = $derived.by(() => {
    const names = this.sources.map((it) => it.name);
    if (names.length > 0) return guessByNames(this.#candidates, names);
    const { text, reopened } = this.typed.value;
    const guess = guessByText(this.#candidates, text);
    const kept = reopened?.guess === guess?.id ? reopened?.language : undefined;
    return this.languages.find((it) => it.id === kept) ?? guess;
  });

  /** The id of the language that the team chose, or empty to go by the guess. */
  get chosen(): string {
    const { language } = (this.sources.length > 0 ? this.attached : this.typed).value;
    return this.#problem().languages.includes(language) ? language : '';
  }

  set chosen(language: string) {
    (this.sources.length > 0 ? this.attached : this.typed).change({ language });
  }

  get language(): Api['LanguageView'] | undefined {
    return this.languages.find((it) => it.id === this.chosen) ?? this.guess;
  }

  get hasCode(): boolean {
    return this.typed.value.text.trim() !== '';
  }

  /** Puts a submission's code in the editor, and the editor under Submit. */
  reopen(text: string, language: string): void {
    const guess = guessByText(this.#candidates, text)?.id;
    this.typed.change({ text, language: '', reopened: { language, guess } });
    this.attached.change({ sources: [] });
  }

  /** Takes the program's files. Any output files among them are added to the outputs. */
  attach(files: File[]): void {
    this.#checkSize(total(files.map((it) => it.size)));
    const sources = files.filter((file) => !isOutput(this.#problem(), file.name));
    this.attachOutputs(files.filter((file) => !sources.includes(file)));
    if (sources.length === 0) return;
    // Choosing files again after an edit keeps the other files, the language and the main file.
    const isAgain = (old: ChosenFile) => sources.some(({ name }) => name === old.name);
    const renewed = this.sources.filter(isAgain);
    const isRenewal =
      renewed.length === sources.length && renewed.some((it) => sizeOf(it) === undefined);
    const kept = isRenewal ? this.sources.filter((it) => !isAgain(it)) : [];
    this.attached.change({ sources: [...kept, ...sources.map(choose)] });
    if (!isRenewal) this.attached.change({ language: '', entry: '' });
  }

  /** Adds output files, or zips of them. Each replaces the one of its name. */
  attachOutputs(files: File[]): void {
    const stray = files.find(
      ({ name }) => !isOutput(this.#problem(), name) && !/\.zip$/i.test(name),
    );
    if (stray) throw new Error(t.outputs.unknown(stray.name));
    const kept = this.outputs.filter((old) => files.every(({ name }) => name !== old.name));
    this.#checkSize(total([...kept.map(sizeOf), ...files.map((it) => it.size)]));
    this.attached.change({ outputs: [...kept, ...files.map(choose)] });
  }

  /** Finds out which of the chosen files have changed on the disk. */
  async checkFiles(): Promise<void> {
    await Promise.all([...this.sources, ...this.outputs].map(read));
  }

  /** The program with the output files. */
  async submission(): Promise<Request> {
    const outputs = await this.#uploads(this.outputs);
    const hasProgram = this.sources.length > 0 || (this.hasCode && this.attached.value.sendsCode);
    if (outputs.length > 0 && !hasProgram) return { problem: this.#problem().id, files: outputs };
    const program = await this.program();
    return { ...program, files: [...program.files, ...outputs] };
  }

  async program(): Promise<Request> {
    const named = { problem: this.#problem().id, language: this.language?.id };
    if (this.sources.length > 0) {
      const entry = this.sources.length > 1 ? this.attached.value.entry.trim() : undefined;
      return { ...named, entry, files: await this.#uploads(this.sources) };
    }
    if (!this.hasCode) throw new Error(t.solve.nothing);
    const content = new Blob([this.typed.value.text]);
    this.#checkSize(content.size);
    return {
      ...named,
      files: [await encoded(`main.${this.language?.extensions[0] ?? 'txt'}`, content)],
    };
  }

  async #uploads(files: ChosenFile[]): Promise<Api['Upload'][]> {
    const contents = await Promise.all(files.map(read));
    this.#checkSize(total(contents.map((it) => it?.size)));
    return Promise.all(
      files.map(async ({ name }, index) => {
        if (!contents[index]) throw new Error(t.solve.unreadable(name));
        return encoded(name, contents[index]);
      }),
    );
  }

  #checkSize(bytes: number): void {
    const limit = this.#problem().max_source_bytes;
    if (bytes > limit) throw new Error(t.solve.tooLarge(formatBytes(bytes), formatBytes(limit)));
  }
}
