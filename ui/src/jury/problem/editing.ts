// What the tabs of a problem's page share.

import type { Api } from '$lib/api/types';
import type { AnyDraft, Labels } from '$lib/draft.svelte';

/** The props of each tab. */
export interface Editing {
  problem: Api['ProblemView'];
  settings: Api['ProblemSettings'];
  view: Api['ContentView'];
  /**
   * Saves the edits as a new version of the problem. `base` is the view that they were made from.
   * What others have saved since then stays, and the save is refused if they changed the same part.
   */
  save: (base: Api['ContentView'], ...edits: Api['ProblemEdit'][]) => Promise<void>;
  /** The name of the draft of one of this problem's forms. */
  draftName: (form: string) => string;
}

/** The groups at every depth. */
export function allGroups(groups: Api['TestGroup'][]): Api['TestGroup'][] {
  return groups.flatMap((group) => [
    group,
    ...allGroups(group.members.flatMap((it) => ('group' in it ? [it.group] : []))),
  ]);
}

/** The labels of a draft whose paths hold names that users chose, such as those of groups. */
export const labelsBy = (label: (path: string) => Labels[string] | undefined): Labels =>
  new Proxy({}, { get: (_, path) => label(String(path)) });

/** The start of a file's hash tells apart two files of one name. */
export const describeFiles = (files: Api['NamedFile'][]): string =>
  files.map(({ name, blob }) => `${name} (${blob.slice(0, 6)})`).join(', ');

export const describeProgram = ({ files }: Api['JuryProgram']): string => describeFiles(files);

/** The edit, unless the draft holds nothing to save. */
export const ifChanged = (draft: AnyDraft, edit: Api['ProblemEdit']): Api['ProblemEdit'][] =>
  draft.isChanged ? [edit] : [];
